import {
  around,
  centreOf,
  cornersOf,
  holds,
  isInPolygon,
  overlap,
  rectOf,
  type Point,
} from '../../core/canvas/geometry';
import { shareInside } from '../../core/canvas/touching';
import type { Board } from '../board/board';
import { pressing, type ToolState, type Touch } from './tool-state';
import { moving } from './transforming';

/** A marquee takes what it touches, and a lasso what it mostly surrounds. Both take a PDF page only whole. */
export function enclosing(board: Board, start: Touch, lasso: boolean): ToolState {
  const kept = start.shift ? [...board.selection()] : [];
  let outline: Point[] = [start];
  board.select(kept);
  const cancel = (): void => board.guides.set([]);
  return {
    move(to) {
      outline = lasso ? [...outline, to] : cornersOf(rectOf(start, to));
      board.guides.set([[...outline, ...outline.slice(0, 1)]]);
    },
    finish() {
      const area = around(outline.map((point) => rectOf(point))) ?? rectOf(start);
      const strokes = board.sheet
        .strokesIn(area)
        .filter((stroke) => shareInside(stroke, outline, 8 / board.camera.zoom) > (lasso ? 0.5 : 0));
      const boxes = board.boxes().filter((box) => {
        const rect = board.rectOf(box);
        if (box.pdf) return cornersOf(rect).every((corner) => isInPolygon(corner, outline));
        return lasso ? isInPolygon(centreOf(rect), outline) : overlap(rect, area);
      });
      board.select([...kept, ...[...strokes, ...boxes].map(({ id }) => id)]);
      cancel();
    },
    cancel,
  };
}

/** A press on a thing: a click selects it, and a drag moves the selection that it is in. */
export function grabbing(board: Board, start: Touch, id: string | undefined): ToolState {
  const before = board.selection();
  const click = (): void => {
    if (id && start.shift)
      board.select(before.has(id) ? [...before].filter((other) => other !== id) : [...before, id]);
    else board.select(id ? [id] : []);
  };
  return pressing(board, start, click, () => {
    if (id && !before.has(id)) click();
    return board.editable() ? moving(board, start) : enclosing(board, start, false);
  });
}

export function isOnSelection(board: Board, point: Point): boolean {
  const rect = board.selectionRect();
  return !!rect && holds(rect, rectOf(point));
}

/** A PDF page is the paper that one writes on, so it moves only once it has been selected. */
export function selecting(board: Board, start: Touch, lasso: boolean): ToolState {
  const item = board.itemAt(start);
  const loose = item && !lasso && !('pdf' in item && item.pdf);
  if (loose || isOnSelection(board, start)) return grabbing(board, start, item?.id);
  return pressing(
    board,
    start,
    () => grabbing(board, start, item?.id).finish(),
    () => enclosing(board, start, lasso),
  );
}

/** The text tool: a click starts a box, and a drag selects. */
export function placingText(board: Board, start: Touch): ToolState {
  if (isOnSelection(board, start)) return grabbing(board, start, board.itemAt(start)?.id);
  return pressing(
    board,
    start,
    () => board.startBox(start),
    () => enclosing(board, start, false),
  );
}
