import { centreOf, cornersOf, distance, heightOf, rectOf, widthOf, type Point } from './geometry';
import type { InkPoint } from './stroke';

export type Shape = 'line' | 'arrow' | 'rectangle' | 'ellipse';

const ELLIPSE_POINTS = 72;

export function evenly(points: readonly Point[]): InkPoint[] {
  return points.map(({ x, y }) => ({ x, y, pressure: 0.5 }));
}

/** What follows a line's last point to give it a head. */
export function arrowHead(from: Point, tip: Point, width: number): Point[] {
  const angle = Math.atan2(from.y - tip.y, from.x - tip.x);
  const length = Math.min(Math.max(distance(from, tip) / 2, 3 * width), 6 * width);
  const wing = (turn: number): Point => ({
    x: tip.x + length * Math.cos(angle + turn),
    y: tip.y + length * Math.sin(angle + turn),
  });
  return [wing(0.45), tip, wing(-0.45)];
}

export function shapePoints(shape: Shape, from: Point, to: Point, width: number): InkPoint[] {
  const rect = rectOf(from, to);
  const { x, y } = centreOf(rect);
  const onEllipse = (_: unknown, index: number): Point => {
    const angle = (2 * Math.PI * index) / ELLIPSE_POINTS;
    return { x: x + (Math.cos(angle) * widthOf(rect)) / 2, y: y + (Math.sin(angle) * heightOf(rect)) / 2 };
  };
  switch (shape) {
    case 'line':
      return evenly([from, to]);
    case 'arrow':
      return evenly([from, to, ...arrowHead(from, to, width)]);
    case 'rectangle':
      return evenly([...cornersOf(rect), cornersOf(rect)[0]]);
    case 'ellipse':
      return evenly(Array.from({ length: ELLIPSE_POINTS + 1 }, onEllipse));
  }
}
