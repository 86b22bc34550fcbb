import { getStroke } from 'perfect-freehand';
import type { Ink } from './stroke';

/** What a `Path2D` and an SVG path have in common. */
export interface Pen {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  bezierCurveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void;
}

/** The library has distances of its own in pixels, so every stroke is outlined at this width and scaled. */
const OUTLINE_WIDTH = 6;

/** For the pen nib this is the edge of the ink, to be filled. For the others it is the line to be stroked. */
export function trace(ink: Ink, pen: Pen): void {
  if (ink.nib !== 'pen') return traceCentre(ink, pen);
  const unit = ink.width / OUTLINE_WIDTH;
  const samples = ink.points.map(({ x, y, pressure }) => [x / unit, y / unit, pressure]);
  const options = {
    size: OUTLINE_WIDTH,
    thinning: 0.62,
    smoothing: 0.5,
    streamline: 0.25,
    simulatePressure: false,
    last: true,
  };
  const edge = getStroke(samples, options).map(([x = 0, y = 0]) => [x * unit, y * unit] as const);
  edge.forEach(([x, y], index) => {
    const [[beforeX, beforeY] = [x, y], [afterX, afterY] = [x, y]] = [
      edge.at(index - 1),
      edge[(index + 1) % edge.length],
    ];
    if (!index) pen.moveTo((beforeX + x) / 2, (beforeY + y) / 2);
    // A quadratic curve from middle to middle, in the cubic form that PDF needs.
    pen.bezierCurveTo(
      (beforeX + 5 * x) / 6,
      (beforeY + 5 * y) / 6,
      (afterX + 5 * x) / 6,
      (afterY + 5 * y) / 6,
      (afterX + x) / 2,
      (afterY + y) / 2,
    );
  });
}

export function traceCentre({ points }: Ink, pen: Pen): void {
  points.forEach(({ x, y }, index) => (index ? pen.lineTo(x, y) : pen.moveTo(x, y)));
  // A line of no length gets no caps everywhere.
  if (points.length === 1) for (const { x, y } of points) pen.lineTo(x + 0.01, y);
}

export function svgPathOf(ink: Ink): string {
  let path = '';
  const command =
    (letter: string) =>
    (...numbers: number[]) =>
      void (path += letter + numbers.map((each) => Number(each.toFixed(2))).join(' '));
  trace(ink, { moveTo: command('M'), lineTo: command('L'), bezierCurveTo: command('C') });
  return path;
}
