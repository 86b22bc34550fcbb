import type { Box } from '../../core/canvas/box';
import {
  cornersOf,
  distance,
  scalingAbout,
  shiftedRect,
  type Point,
  type Rect,
} from '../../core/canvas/geometry';
import type { Board } from '../board/board';
import { snap } from './snapping';
import type { ToolState, Touch } from './tool-state';

const NARROWEST = 60;
/** On the screen. */
const SMALLEST = 12;

/** The page changes once, at the end. Until then the selection is only shown changed. */
function previewing(board: Board, move: ToolState['move']): ToolState {
  const cancel = (): void => {
    board.preview.set(null);
    board.guides.set([]);
  };
  const finish = (): void => {
    const { shift, size } = board.preview() ?? {};
    const ids = [...board.selection()];
    cancel();
    if (shift) board.edit([{ do: 'shift', ids, shift }]);
    if (size) board.edit(ids.map((id) => ({ do: 'resize', id, ...size })));
  };
  return { move, finish, cancel };
}

/** Boxes snap, unless Alt is held. Ink alone never does. */
export function moving(board: Board, start: Touch): ToolState {
  return previewing(board, (to) => {
    const shift = { x: to.x - start.x, y: to.y - start.y, scale: 1 };
    const rect = board.selectionRect();
    const pull =
      rect && !to.alt && board.selectedBoxes().length
        ? snap(board, shiftedRect(rect, shift))
        : { x: 0, y: 0, guides: [] };
    board.guides.set(pull.guides);
    board.preview.set({ shift: { x: shift.x + pull.x, y: shift.y + pull.y, scale: 1 } });
  });
}

/** `corner` counts clockwise from the top left. The opposite one stays where it is. */
export function scaling(board: Board, start: Touch, rect: Rect, corner: number): ToolState {
  const fixed = cornersOf(rect)[(corner + 2) % 4] as Point;
  const length = distance(fixed, start);
  return previewing(board, (to) => {
    const share =
      ((to.x - fixed.x) * (start.x - fixed.x) + (to.y - fixed.y) * (start.y - fixed.y)) / length ** 2;
    board.preview.set({ shift: scalingAbout(fixed, Math.max(share, SMALLEST / board.camera.zoom / length)) });
  });
}

export function resizing(board: Board, start: Touch, box: Box, edge: 'right' | 'bottom'): ToolState {
  const shownHeight = (board.rectOf(box).maxY - box.y) / box.scale;
  return previewing(board, (to) => {
    const width =
      edge === 'right' ? Math.max(NARROWEST, box.width + (to.x - start.x) / box.scale) : box.width;
    const height = edge === 'bottom' ? Math.max(0, shownHeight + (to.y - start.y) / box.scale) : box.height;
    board.preview.set({ size: { width: Math.round(width), height: Math.round(height) } });
  });
}
