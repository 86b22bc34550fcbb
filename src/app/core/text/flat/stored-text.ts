import * as Y from 'yjs';
import { orderOf, type Landing } from './order';
import { readElement, readMarker } from './stored-marker';
import { formatsUnder, switched, type Switches } from './switches';
import { NO_FIELDS, type InlineToken, type MarkerToken } from './tokens';

// Reads a Y.Text item by item. `toDelta` and `event.delta` walk the whole text on every call; here a read
// can start at any marker, so that its cost depends on the block and not on the page. This leans on Yjs's
// item list, which is why the Yjs version is pinned.

export interface StoredMarkerToken extends MarkerToken {
  readonly item: Y.Item;
  /** They mean nothing to the marker, but run on into the text after it. */
  readonly switches: Switches;
}

export type StoredToken = StoredMarkerToken | InlineToken;

/** The tokens from a marker, or from the start, to the end of the text. */
export function* readTokens(text: Y.Text, start: StoredMarkerToken | null = null): Generator<StoredToken> {
  let switches = start?.switches ?? NO_FIELDS;
  let formats = formatsUnder(switches);
  const { onward } = orderOf(text);
  for (let item = start?.item ?? text._start; item; item = item.right) {
    if (item.deleted) continue;
    const content: Y.Item['content'] = item.content;
    if (content instanceof Y.ContentString) {
      yield { kind: 'text', text: content.str, formats };
    } else if (content instanceof Y.ContentFormat) {
      const landing: Landing | undefined = onward.get(item);
      switches = landing?.switches ?? switched(switches, content.key, content.value);
      item = landing?.left ?? item;
      formats = formatsUnder(switches);
    } else if (content instanceof Y.ContentType && content.type instanceof Y.Map) {
      yield { kind: 'marker', marker: readMarker(content.type), item, switches };
    } else {
      for (const value of content.getContent()) yield { kind: 'atom', atom: readElement(value), formats };
    }
  }
}

/**
 * After a remote change Yjs deletes the formats that it finds redundant. That is a write nobody made: a
 * viewer may not send it, and two peers who each delete one of a redundant pair lose the format.
 */
export function forbidFormatRepairs(doc: Y.Doc): void {
  doc.on('afterTransaction', (transaction) => (transaction._needFormattingCleanup = false));
}
