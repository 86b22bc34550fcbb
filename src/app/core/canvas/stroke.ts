import * as decoding from 'lib0/decoding';
import * as encoding from 'lib0/encoding';
import { around, grown, rectOf, shifted, type Point, type Rect, type Shift } from './geometry';

export interface InkPoint extends Point {
  /** From 0 to 1. */
  readonly pressure: number;
}

/** A `path` has an even width and straight segments. Shapes are paths. */
export const NIBS = ['pen', 'highlighter', 'path'] as const;

/** What was drawn. */
export interface Ink {
  readonly nib: (typeof NIBS)[number];
  /** A name in the palette, or `#rrggbb`. */
  readonly colour: string;
  /** Empty for none. */
  readonly fill: string;
  readonly width: number;
  readonly points: readonly InkPoint[];
}

export interface Stroke extends Ink, Rect {
  readonly id: string;
  /** Higher is on top. */
  readonly order: number;
}

/** Steps to the width of the nib, so that ink drawn zoomed in is as exact as any other. */
const STEPS_PER_WIDTH = 24;
const COARSEST_STEP = 0.25;
const PRESSURE_STEPS = 63;

/** Positions are whole steps from the point before, which mostly takes a byte each. */
export function encodeInk({ nib, colour, fill, width, points }: Ink, order: number): Uint8Array {
  const out = encoding.createEncoder();
  const step = stepFor(Math.fround(width));
  encoding.writeUint8(out, NIBS.indexOf(nib));
  encoding.writeVarUint(out, order);
  encoding.writeVarString(out, colour);
  encoding.writeVarString(out, fill);
  encoding.writeFloat32(out, width);
  let [x, y] = [0, 0];
  for (const point of points) {
    // Adding 0 turns a rounded -0 into 0.
    encoding.writeVarInt(out, -x + (x = Math.round(point.x / step)) + 0);
    encoding.writeVarInt(out, -y + (y = Math.round(point.y / step)) + 0);
    if (nib === 'pen')
      encoding.writeUint8(out, Math.round(Math.max(0, Math.min(1, point.pressure)) * PRESSURE_STEPS));
  }
  return encoding.toUint8Array(out);
}

/** Null for bytes that are not ink as this version knows it. They stay stored. */
export function decodeInk(bytes: unknown): (Ink & { order: number }) | null {
  if (!(bytes instanceof Uint8Array)) return null;
  try {
    const input = decoding.createDecoder(bytes);
    const nib = NIBS[decoding.readUint8(input)];
    const order = decoding.readVarUint(input);
    const [colour, fill] = [decoding.readVarString(input), decoding.readVarString(input)];
    const width = decoding.readFloat32(input);
    const step = stepFor(width);
    const points: InkPoint[] = [];
    for (let [x, y] = [0, 0]; decoding.hasContent(input);) {
      x += decoding.readVarInt(input);
      y += decoding.readVarInt(input);
      points.push({
        x: x * step,
        y: y * step,
        pressure: nib === 'pen' ? decoding.readUint8(input) / PRESSURE_STEPS || 0 : 0.5,
      });
    }
    return nib && points.length && width > 0 && width < Infinity
      ? { nib, order, colour, fill, width, points }
      : null;
  } catch {
    // Cut short, so no stroke.
    return null;
  }
}

function stepFor(width: number): number {
  return Math.min(COARSEST_STEP, width / STEPS_PER_WIDTH);
}

export function shiftedInk<T extends Ink>(ink: T, shift: Shift): T {
  const points = ink.points.map((point) => ({ ...shifted(point, shift), pressure: point.pressure }));
  return { ...ink, points, width: ink.width * shift.scale };
}

export function boundsOfInk({ points, width }: Ink): Rect {
  return grown(around(points.map((point) => rectOf(point))) ?? rectOf({ x: 0, y: 0 }), width);
}
