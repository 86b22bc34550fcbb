import * as v from 'valibot';
import * as Y from 'yjs';
import { orderOf } from './order';

/** A place in a text that follows one character through everyone's edits. Plain data, fit to be sent. */
export interface Anchor {
  /** Which neighbour of the place is followed. */
  readonly side: 'before' | 'after';
  /** Null at the start or the end of the text, where there is no such neighbour. */
  readonly character: { readonly client: number; readonly clock: number } | null;
}

const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

export const AnchorSchema = v.object({
  side: v.picklist(['before', 'after']),
  character: v.nullable(v.object({ client: Count, clock: Count })),
});

/** Visits items in the order in which they are read, each with its offset, until `visit` gives something. */
function find<T>(
  text: Y.Text,
  visit: (item: Y.Item, offset: number, length: number) => T | undefined,
): T | undefined {
  const { onward } = orderOf(text);
  for (let [item, offset] = [text._start, 0]; item; item = item.right) {
    const length = item.countable && !item.deleted ? item.length : 0;
    const found = visit(item, offset, length);
    if (found !== undefined) return found;
    offset += length;
    if (!item.countable) item = onward.get(item)?.left ?? item;
  }
  return undefined;
}

export function anchorAt(text: Y.Text, offset: number, side: Anchor['side']): Anchor {
  const target = side === 'before' ? Math.min(offset, text.length) - 1 : offset;
  const character = find(text, ({ id }, start, length) =>
    target < 0
      ? null
      : target < start + length
        ? { client: id.client, clock: id.clock + target - start }
        : undefined,
  );
  return { side, character: character ?? null };
}

/** Null while the character has not arrived. One that was deleted, and put back by an undo here, is followed. */
export function offsetOf(doc: Y.Doc, text: Y.Text, { side, character }: Anchor): number | null {
  if (!character) return side === 'before' ? 0 : text.length;
  if (character.clock >= Y.getState(doc.store, character.client)) return null;
  const item = Y.getItem(doc.store, Y.createID(character.client, character.clock));
  const within = character.clock - item.id.clock;
  if (item.redone) {
    const copy = { client: item.redone.client, clock: item.redone.clock + within };
    return offsetOf(doc, text, { side, character: copy });
  }
  const offset = find(text, (each, start, length) =>
    each === item ? start + (length && within + Number(side === 'before')) : undefined,
  );
  return offset ?? null;
}
