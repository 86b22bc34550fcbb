import * as v from 'valibot';
import * as Y from 'yjs';
import { beside } from './order';
import { Count } from './ranges';
import { copiesOf, copyOf } from './records';
import { isShown } from './splice';

/** A place in a text that follows one character through everyone's edits. Plain data, fit to be sent. */
export interface Anchor {
  /** Which neighbour of the place is followed. */
  readonly side: 'before' | 'after';
  /** Null at the start or the end of the text, where there is no such neighbour. */
  readonly character: { readonly client: number; readonly clock: number } | null;
}

export const AnchorSchema = v.object({
  side: v.picklist(['before', 'after']),
  character: v.nullable(v.object({ client: Count, clock: Count })),
});

/** An item whose offset is known, so that a walk need not begin at the start of a long text. */
export interface Landmark {
  readonly item: Y.Item | null;
  readonly offset: number;
}

/** A character that was cut and pasted more often than this is not followed further. */
const MOST_COPIES = 1000;

const lengthOf = (item: Y.Item): number => (isShown(item) ? item.length : 0);

/** `landmarkFor` gives one at or before an offset. */
export function anchorAt(
  text: Y.Text,
  offset: number,
  side: Anchor['side'],
  landmarkFor?: (offset: number) => Landmark | undefined,
): Anchor {
  const target = side === 'before' ? Math.min(offset, text.length) - 1 : offset;
  const landmark = landmarkFor?.(target) ?? { item: text._start, offset: 0 };
  for (let { item, offset: start } = landmark; item && target >= 0; item = beside(item, 'right')) {
    if (target < start + lengthOf(item))
      return { side, character: { client: item.id.client, clock: item.id.clock + target - start } };
    start += lengthOf(item);
  }
  return { side, character: null };
}

/** Null while the character has not arrived. `known` gives the offset of some items. */
export function offsetOf(
  doc: Y.Doc,
  text: Y.Text,
  { side, character }: Anchor,
  known?: (item: Y.Item) => number | undefined,
): number | null {
  if (!character) return side === 'before' ? 0 : text.length;
  const id = latestCopy(doc, Y.createID(character.client, character.clock));
  const item = itemWith(doc, id);
  if (item?.parent !== text || item.parentSub !== null) return null;
  let offset = isShown(item) ? id.clock - item.id.clock + Number(side === 'before') : 0;
  for (let next = beside(item, 'left'); next; next = beside(next, 'left')) {
    offset += lengthOf(next);
    const base = known?.(next);
    if (base !== undefined) return base + offset;
  }
  return offset;
}

export function itemWith(doc: Y.Doc, id: Y.ID): Y.Item | undefined {
  const item = id.clock < Y.getState(doc.store, id.client) ? Y.getItem(doc.store, id) : undefined;
  return item instanceof Y.Item ? item : undefined;
}

/** A character that was deleted is followed to where an undo here, or anyone's paste, has put it. */
export function latestCopy(doc: Y.Doc, id: Y.ID): Y.ID {
  let copies;
  for (let [item, count] = [itemWith(doc, id), 0]; item?.deleted && count < MOST_COPIES; count++) {
    const { redone } = item;
    const copy = redone
      ? Y.createID(redone.client, redone.clock + id.clock - item.id.clock)
      : copyOf((copies ??= copiesOf(doc)), id);
    item = copy && itemWith(doc, copy);
    if (copy && item) id = copy;
  }
  return id;
}
