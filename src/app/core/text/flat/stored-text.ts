import * as Y from 'yjs';
import { readElement, readMarker } from './stored-marker';
import { NO_FIELDS, type Fields, type InlineToken, type MarkerToken } from './tokens';

// Reads a Y.Text item by item. `toDelta` and `event.delta` walk the whole text on every call; here a read
// can start at any marker, so that its cost depends on the block and not on the page. This leans on Yjs's
// item list, which is why the Yjs version is pinned.

export interface StoredMarkerToken extends MarkerToken {
  readonly item: Y.Item;
  /** The formats in force here. They mean nothing to the marker, but run on into the text after it. */
  readonly formats: Fields;
}

export type StoredToken = StoredMarkerToken | InlineToken;

/** The tokens from a marker, or from the start, to the end of the text. */
export function* readTokens(text: Y.Text, start: StoredMarkerToken | null = null): Generator<StoredToken> {
  let formats = start?.formats ?? NO_FIELDS;
  for (let item = start?.item ?? text._start; item; item = item.right) {
    if (item.deleted) continue;
    const { content } = item;
    if (content instanceof Y.ContentString) {
      yield { kind: 'text', text: content.str, formats };
    } else if (content instanceof Y.ContentFormat) {
      formats = withFormat(formats, content.key, content.value);
    } else if (content instanceof Y.ContentType && content.type instanceof Y.Map) {
      yield { kind: 'marker', marker: readMarker(content.type), item, formats };
    } else {
      for (const value of content.getContent()) yield { kind: 'atom', atom: readElement(value), formats };
    }
  }
}

export function withFormat(formats: Fields, key: string, value: unknown): Fields {
  const entries = Object.entries(formats).filter(([name]) => name !== key);
  if (value !== null) entries.push([key, value]);
  return entries.length ? Object.fromEntries(entries) : NO_FIELDS;
}

/** The items of `text` that a transaction inserted, deleted or, for a marker, edited. */
export function touchedItems(text: Y.Text, transaction: Y.Transaction): Y.Item[] {
  const touched: Y.Item[] = [];
  const note = (struct: Y.Item | Y.GC): void => {
    let item = struct instanceof Y.Item ? struct : null;
    while (item && item.parent !== text)
      item = item.parent instanceof Y.AbstractType ? item.parent._item : null;
    if (item) touched.push(item);
  };
  for (const [client, clock] of transaction.afterState) {
    const before = transaction.beforeState.get(client) ?? 0;
    const structs = transaction.doc.store.clients.get(client);
    if (structs && before < clock) structs.slice(Y.findIndexSS(structs, before)).forEach(note);
  }
  Y.iterateDeletedStructs(transaction, transaction.deleteSet, note);
  return touched;
}

/**
 * After a remote change Yjs deletes the formats that it finds redundant. That is a write nobody made: a
 * viewer may not send it, and two peers who each delete one of a redundant pair lose the format.
 */
export function forbidFormatRepairs(doc: Y.Doc): void {
  doc.on('afterTransaction', (transaction) => (transaction._needFormattingCleanup = false));
}
