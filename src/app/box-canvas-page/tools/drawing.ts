import { distance, type Point } from '../../core/canvas/geometry';
import { shapePoints } from '../../core/canvas/shapes';
import { newItemId } from '../../core/canvas/sheet-edits';
import type { Ink, InkPoint } from '../../core/canvas/stroke';
import type { Board } from '../board/board';
import { pressing, type ToolState, type Touch } from './tool-state';

/** On the screen. Closer samples add bytes and no shape. */
const CLOSEST = 0.6;

function inking(board: Board, move: ToolState['move']): ToolState {
  const cancel = (): void => board.liveInk$.next(null);
  const finish = (): void => {
    const ink = board.liveInk$.value;
    if (ink) board.edit([{ do: 'draw', id: newItemId(), ink }]);
    cancel();
  };
  return { move, finish, cancel };
}

export function drawing(board: Board, start: Touch, nib: 'pen' | 'highlighter'): ToolState {
  const style = { nib, fill: '', ...board.choices[nib]() };
  const points: InkPoint[] = [start];
  board.liveInk$.next({ ...style, points });
  return inking(board, (to, trail) => {
    for (const sample of trail)
      if (distance(points.at(-1) as Point, sample) * board.camera.zoom >= CLOSEST) points.push(sample);
    board.liveInk$.next({ ...style, points: to.shift ? [start, to] : points });
  });
}

export function shaping(board: Board, start: Touch): ToolState {
  const shape = board.choices.shape();
  const style: Omit<Ink, 'points'> = { nib: 'path', fill: '', ...board.choices.pen() };
  const regular = (to: Point): Point => {
    const [dx, dy] = [to.x - start.x, to.y - start.y];
    const side = Math.max(Math.abs(dx), Math.abs(dy));
    if (shape === 'rectangle' || shape === 'ellipse')
      return { x: start.x + side * Math.sign(dx || 1), y: start.y + side * Math.sign(dy || 1) };
    const angle = (Math.round((Math.atan2(dy, dx) * 12) / Math.PI) * Math.PI) / 12;
    return {
      x: start.x + Math.hypot(dx, dy) * Math.cos(angle),
      y: start.y + Math.hypot(dx, dy) * Math.sin(angle),
    };
  };
  const stretch = (to: Touch): void =>
    board.liveInk$.next({
      ...style,
      points: shapePoints(shape, start, to.shift ? regular(to) : to, style.width),
    });
  return pressing(
    board,
    start,
    () => undefined,
    () => inking(board, stretch),
  );
}
