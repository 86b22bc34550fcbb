import { distance, distanceToSegment, isInPolygon, type Point } from './geometry';
import type { Ink, InkPoint } from './stroke';

/** No stroke is cut finer than this many pieces a segment, however far apart its points are. */
const MOST_STEPS = 2000;

/** The points, with more (marked `added`) between those that are further apart than `spacing`. */
function* along({ points }: Ink, spacing: number): Generator<InkPoint & { added?: true }> {
  for (const [index, b] of points.entries()) {
    const a = points[index - 1] ?? b;
    const steps = Math.min(MOST_STEPS, Math.ceil(distance(a, b) / spacing));
    for (let step = 1; step < steps; step++) {
      const between = (from: number, to: number): number => from + ((to - from) * step) / steps;
      yield {
        x: between(a.x, b.x),
        y: between(a.y, b.y),
        pressure: between(a.pressure, b.pressure),
        added: true,
      };
    }
    yield b;
  }
}

/** Whether a disc dragged from one point to another meets the ink. */
export function touches(ink: Ink, from: Point, to: Point, radius: number): boolean {
  for (const point of along(ink, radius))
    if (distanceToSegment(point, from, to) <= radius + ink.width / 2) return true;
  return !!ink.fill && isInPolygon(to, ink.points);
}

/** What is left of the ink after such a disc has rubbed over it. */
export function rubbedOut(ink: Ink, from: Point, to: Point, radius: number): Ink[] {
  const pieces: (InkPoint & { added?: true })[][] = [[]];
  for (const point of along(ink, radius / 4)) {
    if (distanceToSegment(point, from, to) > radius + ink.width / 2) pieces.at(-1)?.push(point);
    else if (pieces.at(-1)?.length) pieces.push([]);
  }
  return pieces
    .filter((points) => points.length > 1)
    .map((points) => ({
      ...ink,
      fill: '',
      points: points.filter(({ added }, index) => !added || !index || index === points.length - 1),
    }));
}

/** The share of the ink, from 0 to 1, that lies inside an outline. */
export function shareInside(ink: Ink, outline: readonly Point[], spacing: number): number {
  const points = [...along(ink, spacing)];
  return points.filter((point) => isInPolygon(point, outline)).length / points.length;
}
