import * as Y from 'yjs';
import { randomId } from '../bytes/ids';
import { metaOf } from '../storage/document-schema';
import { writeTokens } from '../text/flat/text-edit';
import type { Token } from '../text/flat/tokens';
import { boxEntries, numbersIn, readBox, textNameOf, type BoxFields } from './box';
import { followedBy, type Shift } from './geometry';
import { Sheet, type Paper } from './sheet';
import { mapsOf } from './sheet-maps';
import { encodeInk, type Ink } from './stroke';

/** `ids` may name strokes and boxes alike. */
export type SheetEdit =
  | { readonly do: 'draw'; readonly id: string; readonly ink: Ink; readonly order?: number }
  | {
      readonly do: 'add box';
      readonly id: string;
      readonly box: BoxFields;
      readonly tokens: readonly Token[];
    }
  | { readonly do: 'resize'; readonly id: string; readonly width: number; readonly height: number }
  | { readonly do: 'shift'; readonly ids: readonly string[]; readonly shift: Shift }
  | { readonly do: 'recolour'; readonly ids: readonly string[]; readonly colour: string }
  | { readonly do: 'stack'; readonly ids: readonly string[]; readonly onTop: boolean }
  | { readonly do: 'remove'; readonly ids: readonly string[] }
  | { readonly do: 'paper'; readonly paper: Paper };

/** 50 bits: a page has many strokes, and each stores its ID. */
export function newItemId(): string {
  return randomId().slice(0, 10);
}

/** Call it inside a transaction of `doc`. */
export function applySheetEdits(doc: Y.Doc, edits: readonly SheetEdit[]): void {
  const { ink, shifts, colours, boxes } = mapsOf(doc);
  const fieldsOf = (id: string): Y.Map<unknown> | undefined =>
    [boxes.get(id)].find((fields) => fields instanceof Y.Map);
  let range: [bottom: number, top: number] | undefined;
  const nextOrder = (onTop: boolean): number => {
    const orders = range
      ? []
      : Array.from(boxes.entries(), ([id, fields]) => readBox(id, fields)?.order ?? 0);
    range ??= [orders.reduce((a, b) => Math.min(a, b), 0), orders.reduce((a, b) => Math.max(a, b), 0)];
    return onTop ? ++range[1] : --range[0];
  };

  for (const edit of edits) {
    if (edit.do === 'paper') metaOf(doc).set('paper', edit.paper);
    else if (edit.do === 'draw')
      ink.set(edit.id, encodeInk(edit.ink, edit.order ?? Sheet.of(doc).nextOrder()));
    else if (edit.do === 'resize') fieldsOf(edit.id)?.set('size', [edit.width, edit.height]);
    else if (edit.do === 'add box') {
      if (!boxes.has(edit.id)) boxes.set(edit.id, new Y.Map(boxEntries(edit.box, nextOrder(true))));
      if (edit.tokens.length) writeTokens(doc, doc.getText(textNameOf(edit.id)), edit.tokens);
    } else {
      for (const id of edit.ids) {
        const fields = fieldsOf(id);
        if (!fields && !ink.has(id)) continue;
        const set = (key: string, map: Y.Map<unknown>, value: unknown): unknown =>
          fields ? fields.set(key, value) : map.set(id, value);
        if (edit.do === 'recolour') set('colour', colours, edit.colour);
        else if (edit.do === 'stack') fields?.set('order', nextOrder(edit.onTop));
        else if (edit.do === 'remove') remove(doc, id, fields);
        else {
          const [x = 0, y = 0, scale = 1] = numbersIn(fields ? fields.get('at') : shifts.get(id));
          const moved = followedBy({ x, y, scale }, edit.shift);
          set('at', shifts, [moved.x, moved.y, moved.scale]);
        }
      }
    }
  }
}

/** A text box is only emptied, which hides it. What someone else types into it meanwhile brings it back. */
function remove(doc: Y.Doc, id: string, fields: Y.Map<unknown> | undefined): void {
  const text = fields && !fields.get('pdf') ? doc.getText(textNameOf(id)) : null;
  if (text) text.delete(0, text.length);
  else for (const map of Object.values(mapsOf(doc))) map.delete(id);
}

/** The part of some edits that undo must not take back: a text box's frame, in which others may have typed since. */
export function framesIn(edits: readonly SheetEdit[]): SheetEdit[] {
  return edits.flatMap((edit) => (edit.do === 'add box' && !edit.box.pdf ? { ...edit, tokens: [] } : []));
}
