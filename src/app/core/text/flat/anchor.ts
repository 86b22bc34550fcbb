import * as v from 'valibot';
import * as Y from 'yjs';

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

export function anchorAt(text: Y.Text, offset: number, side: Anchor['side']): Anchor {
  const { item } = Y.createRelativePositionFromTypeIndex(text, offset, side === 'before' ? -1 : 0);
  return { side, character: item && { client: item.client, clock: item.clock } };
}

export function offsetOf(doc: Y.Doc, text: Y.Text, { side, character }: Anchor): number | null {
  if (!character) return side === 'before' ? 0 : text.length;
  const item = Y.createID(character.client, character.clock);
  const relative = new Y.RelativePosition(null, null, item, side === 'before' ? -1 : 0);
  const absolute = Y.createAbsolutePositionFromRelativePosition(relative, doc);
  return absolute?.type === text ? absolute.index : null;
}
