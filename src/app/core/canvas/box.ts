import * as Y from 'yjs';
import { readTokens } from '../text/flat/stored-text';
import { isFields } from '../text/flat/tokens';
import type { Rect, Shift } from './geometry';

export const LAYOUTS = ['rich', 'split', 'source'] as const;
export type Layout = (typeof LAYOUTS)[number];

/** A text box, or with `pdf` one page of a PDF. Its size is before `scale`, and its text may make it taller. */
export interface BoxFields extends Shift {
  readonly width: number;
  readonly height: number;
  readonly colour: string;
  /** The view that it opens in. */
  readonly layout: Layout;
  /** `page` counts from 1. */
  readonly pdf: { readonly src: string; readonly page: number } | null;
}

export interface Box extends BoxFields {
  readonly id: string;
  /** Higher is on top. */
  readonly order: number;
}

export const PLAIN_BOX: BoxFields = {
  x: 0,
  y: 0,
  scale: 1,
  width: 360,
  height: 0,
  colour: '',
  layout: 'rich',
  pdf: null,
};

/** A top-level text, and not one inside the box's map, so that nothing typed into it can vanish with the box. */
export function textNameOf(box: string): string {
  return `box:${box}`;
}

export function rectOfBox({ x, y, scale, width, height }: BoxFields, shownHeight = height): Rect {
  return { minX: x, minY: y, maxX: x + width * scale, maxY: y + shownHeight * scale };
}

export function hasContent(text: Y.Text): boolean {
  for (const token of readTokens(text)) {
    if (token.kind !== 'marker' || token.marker.type !== 'paragraph' || token.marker.path.length) return true;
  }
  return false;
}

/** Place, size and the rest have keys of their own, so that a move and a resize made at once both hold. */
export function boxEntries(
  { x, y, scale, width, height, colour, layout, pdf }: BoxFields,
  order: number,
): [string, unknown][] {
  return Object.entries({ at: [x, y, scale], size: [width, height], order, colour, layout, pdf });
}

export function readBox(id: string, fields: unknown): Box | null {
  if (!(fields instanceof Y.Map)) return null;
  const [x = 0, y = 0, scale = 1] = numbersIn(fields.get('at'));
  const [width = PLAIN_BOX.width, height = 0] = numbersIn(fields.get('size'));
  const [order = 0] = numbersIn([fields.get('order')]);
  const pdf: unknown = fields.get('pdf');
  return {
    ...{ id, x, y, width, height, order },
    scale: scale > 0 ? scale : 1,
    colour: String(fields.get('colour') ?? ''),
    layout: LAYOUTS.find((layout) => layout === fields.get('layout')) ?? 'rich',
    pdf: isFields(pdf) ? { src: String(pdf['src']), page: Number(pdf['page']) } : null,
  };
}

export function numbersIn(value: unknown): number[] {
  return Array.isArray(value) && value.every(Number.isFinite) ? (value as number[]) : [];
}
