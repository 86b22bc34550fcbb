import type { Board } from '../board/board';
import { drawing, shaping } from './drawing';
import { erasing } from './erasing';
import { grabbing, placingText, selecting } from './selecting';
import type { ToolState, Touch } from './tool-state';
import { resizing, scaling } from './transforming';

const ERASER_END = 32;
const BARREL_BUTTON = 2;

/** The state that a pointer going down enters. */
export function startTool(
  board: Board,
  start: Touch,
  { buttons, pointerType, target }: PointerEvent,
): ToolState {
  const { handle, grab } =
    (target as Element).closest<HTMLElement>('[data-handle], [data-grab]')?.dataset ?? {};
  const [rect, box] = [board.selectionRect(), board.selectedBoxes()[0]];
  if (!board.editable()) return selecting(board, start, false);
  if (pointerType === 'pen' && buttons & ERASER_END) return erasing(board, start);
  if (pointerType === 'pen' && buttons & BARREL_BUTTON) return selecting(board, start, true);
  if (box && (handle === 'right' || handle === 'bottom')) return resizing(board, start, box, handle);
  if (rect && handle) return scaling(board, start, rect, Number(handle));
  if (grab)
    return grabbing(board, start, board.choices.tool() === 'select' ? (inkAt(board, start) ?? grab) : grab);

  const tool = board.choices.tool();
  if (tool === 'select' || tool === 'lasso') return selecting(board, start, tool === 'lasso');
  if (tool === 'text') return placingText(board, start);
  board.select([]);
  return tool === 'eraser'
    ? erasing(board, start)
    : tool === 'shape'
      ? shaping(board, start)
      : drawing(board, start, tool);
}

export function inkAt(board: Board, point: Touch): string | undefined {
  const item = board.itemAt(point);
  return item && 'nib' in item ? item.id : undefined;
}
