import { grown, rectOf, type Point } from '../../core/canvas/geometry';
import { newItemId, type SheetEdit } from '../../core/canvas/sheet-edits';
import { rubbedOut, touches } from '../../core/canvas/touching';
import type { Board } from '../board/board';
import type { ToolState, Touch } from './tool-state';

/** On the screen. */
const RADIUS = 8;

/** Erases as it goes, and all of one sweep is one step to undo. */
export function erasing(board: Board, start: Touch): ToolState {
  let from: Point = start;
  let erased = false;
  const move = (to: Touch): void => {
    const radius = RADIUS / board.camera.zoom;
    const hit = board.sheet
      .strokesIn(grown(rectOf(from, to), radius))
      .filter((stroke) => touches(stroke, from, to, radius));
    const remains = (board.choices.partialEraser() ? hit : []).flatMap((stroke) =>
      rubbedOut(stroke, from, to, radius).map((ink): SheetEdit => ({
        do: 'draw',
        id: newItemId(),
        ink,
        order: stroke.order,
      })),
    );
    from = to;
    if (!hit.length) return;
    board.edit(
      [...remains, { do: 'remove', ids: hit.map(({ id }) => id) }],
      erased ? 'with the last' : 'step',
    );
    erased = true;
  };
  move(start);
  const cancel = (): void =>
    void (erased && board.context.workspace.bus.dispatch({ type: 'page.undo', document: board.page.key }));
  return { move, finish: () => undefined, cancel };
}
