export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Rect {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

/** Takes a point to `point × scale + (x, y)`. A camera is one too, from the sheet to the screen. */
export interface Shift extends Point {
  readonly scale: number;
}

export const NO_SHIFT: Shift = { x: 0, y: 0, scale: 1 };

export function shifted({ x, y }: Point, shift: Shift): Point {
  return { x: x * shift.scale + shift.x, y: y * shift.scale + shift.y };
}

export function inverse({ x, y, scale }: Shift): Shift {
  return { x: -x / scale, y: -y / scale, scale: 1 / scale };
}

export function followedBy(first: Shift, second: Shift): Shift {
  return { ...shifted(first, second), scale: first.scale * second.scale };
}

export function scalingAbout({ x, y }: Point, scale: number): Shift {
  return { x: x * (1 - scale), y: y * (1 - scale), scale };
}

export function rectOf(a: Point, b: Point = a): Rect {
  return {
    minX: Math.min(a.x, b.x),
    minY: Math.min(a.y, b.y),
    maxX: Math.max(a.x, b.x),
    maxY: Math.max(a.y, b.y),
  };
}

export function shiftedRect(rect: Rect, shift: Shift): Rect {
  return rectOf(
    shifted({ x: rect.minX, y: rect.minY }, shift),
    shifted({ x: rect.maxX, y: rect.maxY }, shift),
  );
}

export function grown({ minX, minY, maxX, maxY }: Rect, by: number): Rect {
  return { minX: minX - by, minY: minY - by, maxX: maxX + by, maxY: maxY + by };
}

export function around(rects: Iterable<Rect>): Rect | null {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const rect of rects) {
    minX = Math.min(minX, rect.minX);
    minY = Math.min(minY, rect.minY);
    maxX = Math.max(maxX, rect.maxX);
    maxY = Math.max(maxY, rect.maxY);
  }
  return minX <= maxX ? { minX, minY, maxX, maxY } : null;
}

export const widthOf = (rect: Rect): number => rect.maxX - rect.minX;
export const heightOf = (rect: Rect): number => rect.maxY - rect.minY;
export const centreOf = (rect: Rect): Point => ({
  x: (rect.minX + rect.maxX) / 2,
  y: (rect.minY + rect.maxY) / 2,
});
export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export function overlap(a: Rect, b: Rect): boolean {
  return a.minX <= b.maxX && b.minX <= a.maxX && a.minY <= b.maxY && b.minY <= a.maxY;
}

export function holds(outer: Rect, inner: Rect): boolean {
  return (
    outer.minX <= inner.minX &&
    outer.minY <= inner.minY &&
    inner.maxX <= outer.maxX &&
    inner.maxY <= outer.maxY
  );
}

export function distanceToSegment(point: Point, a: Point, b: Point): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const share = Math.max(
    0,
    Math.min(1, ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy) || 0),
  );
  return Math.hypot(point.x - a.x - share * dx, point.y - a.y - share * dy);
}

export function isInPolygon({ x, y }: Point, corners: readonly Point[]): boolean {
  let inside = false;
  corners.forEach((a, index) => {
    const b = corners.at(index - 1) as Point;
    if (a.y > y !== b.y > y && x < a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y)) inside = !inside;
  });
  return inside;
}

export function cornersOf({ minX, minY, maxX, maxY }: Rect): [Point, Point, Point, Point] {
  return [
    { x: minX, y: minY },
    { x: maxX, y: minY },
    { x: maxX, y: maxY },
    { x: minX, y: maxY },
  ];
}
