import { overlap, type Point, type Rect } from '../../core/canvas/geometry';
import type { Board } from '../board/board';

/** The spacing of ruled, grid and dotted paper, which is one line of text. */
export const PAPER_STEP = 26;
/** On the screen. */
const PULL = 6;

/** How far to move a rectangle so that it lines up with a box in view or with the paper, and the lines that show it. */
export function snap(board: Board, rect: Rect): Point & { guides: Point[][] } {
  const { visible, zoom } = board.camera;
  const others = board
    .boxes()
    .filter(({ id }) => !board.selection().has(id))
    .map((box) => board.rectOf(box))
    .filter((other) => overlap(other, visible));
  const along = (
    low: 'minX' | 'minY',
    high: 'maxX' | 'maxY',
    ruled: boolean,
  ): { by: number; line?: number } => {
    const marksOf = (each: Rect): number[] => [each[low], (each[low] + each[high]) / 2, each[high]];
    const pulls = others
      .flatMap(marksOf)
      .flatMap((line) => marksOf(rect).map((own) => ({ by: line - own, line })));
    const paper = ruled ? [{ by: Math.round(rect[low] / PAPER_STEP) * PAPER_STEP - rect[low] }] : [];
    const nearest = pulls.sort((a, b) => Math.abs(a.by) - Math.abs(b.by)).slice(0, 1);
    return [...nearest, ...paper].find(({ by }) => Math.abs(by) * zoom <= PULL) ?? { by: 0 };
  };
  const x = along('minX', 'maxX', ['grid', 'dotted'].includes(board.paper()));
  const y = along('minY', 'maxY', board.paper() !== 'plain');
  const guides: Point[][] = [];
  if (x.line !== undefined)
    guides.push([
      { x: x.line, y: visible.minY },
      { x: x.line, y: visible.maxY },
    ]);
  if (y.line !== undefined)
    guides.push([
      { x: visible.minX, y: y.line },
      { x: visible.maxX, y: y.line },
    ]);
  return { x: x.by, y: y.by, guides };
}
