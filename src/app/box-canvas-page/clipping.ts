import { fromBase64, toBase64 } from '../core/bytes/base64';
import { textNameOf, type BoxFields } from '../core/canvas/box';
import { centreOf, followedBy, overlap, type Point, type Rect } from '../core/canvas/geometry';
import { byDepth } from '../core/canvas/sheet';
import { newItemId, type SheetEdit } from '../core/canvas/sheet-edits';
import { decodeInk, encodeInk, shiftedInk } from '../core/canvas/stroke';
import { documentIn } from '../core/notebook/page-content';
import type { Token } from '../core/text/flat/tokens';
import { hashesIn } from '../core/text/model/attachment-url';
import { flatten } from '../core/text/projection/flatten';
import type { Board } from './board/board';

export const CLIPPING_TYPE = 'application/x-twinleaf-canvas';

/** A copy of a selection, as JSON. */
export interface Clipping {
  readonly notebook: string;
  readonly rect: Rect;
  readonly inks: readonly string[];
  readonly boxes: readonly { readonly box: BoxFields; readonly tokens: readonly Token[] }[];
}

const OFFSET = 20;

export function clippingOf(board: Board): Clipping | null {
  const rect = board.selectionRect();
  const inks = board
    .selectedStrokes()
    .toSorted(byDepth)
    .map((stroke) => toBase64(encodeInk(stroke, 0)));
  const boxes = board
    .selectedBoxes()
    .map((box) => ({ box, tokens: box.pdf ? [] : flatten(documentIn(board.page.doc, textNameOf(box.id))) }));
  return rect && { notebook: board.page.key.notebook, rect, inks, boxes };
}

/** Centres it on a point. With none, it goes beside where it was if that is in view, and else to the middle. */
export function addClipping(
  board: Board,
  { notebook: from, rect, inks, boxes }: Clipping,
  at?: Point | null,
): void {
  const { visible } = board.camera;
  const centre = centreOf(rect);
  const target =
    at ?? (overlap(rect, visible) ? { x: centre.x + OFFSET, y: centre.y + OFFSET } : centreOf(visible));
  const shift = { x: target.x - centre.x, y: target.y - centre.y, scale: 1 };
  const edits: (SheetEdit & { id: string })[] = [
    ...inks
      .map((ink) => decodeInk(fromBase64(ink)))
      .filter((ink) => !!ink)
      .map((ink) => ({ do: 'draw' as const, id: newItemId(), ink: shiftedInk(ink, shift) })),
    ...boxes.map(({ box, tokens }) => ({
      do: 'add box' as const,
      id: newItemId(),
      box: { ...box, ...followedBy(box, shift) },
      tokens,
    })),
  ];
  const { notebook } = board.page.key;
  if (from !== notebook)
    board.context.workspace.bus.dispatch({
      type: 'attachment.copy',
      from,
      notebook,
      hashes: hashesIn(JSON.stringify(boxes)),
    });
  board.edit(edits);
  board.select(edits.map(({ id }) => id));
}
