import { equalityDeep } from 'lib0/function';
import * as Y from 'yjs';
import { withFormat } from './stored-text';
import type { Fields } from './tokens';

/**
 * Plain typing, addressed from a nearby marker. Yjs finds an offset by walking from the start of the text, which
 * costs more the longer a page and its history are.
 */
export interface Keystroke {
  readonly marker: Y.ID;
  /** The formats in force at the marker. */
  readonly markerFormats: Fields;
  /** Counted from the marker. */
  readonly offset: number;
  readonly change: { readonly delete: number } | { readonly text: string; readonly formats: Fields };
}

/** False, with the text unchanged, if a format would have to begin or end there. */
export function applyKeystroke(transaction: Y.Transaction, text: Y.Text, keystroke: Keystroke): boolean {
  const { doc } = transaction;
  const { change } = keystroke;
  const cut = (item: Y.Item, length: number): void => {
    if (length < item.length)
      Y.getItemCleanStart(transaction, Y.createID(item.id.client, item.id.clock + length));
  };
  let left = Y.getItem(doc.store, keystroke.marker);
  let formats = keystroke.markerFormats;
  const step = (item: Y.Item): void => {
    left = item;
    if (!item.deleted && item.content instanceof Y.ContentFormat) {
      formats = withFormat(formats, item.content.key, item.content.value);
    }
  };
  const pass = (count: number, each?: (item: Y.Item) => void): void => {
    for (let item = left.right; item && count > 0; item = item.right) {
      if (item.countable && !item.deleted) {
        cut(item, count);
        count -= item.length;
        each?.(item);
      }
      step(item);
    }
  };

  pass(keystroke.offset - 1);
  if ('delete' in change) {
    pass(change.delete, (item) => item.delete(transaction));
    return true;
  }
  const leadsThere = ({ deleted, content }: Y.Item): boolean =>
    deleted ||
    (content instanceof Y.ContentFormat && equalityDeep(change.formats[content.key] ?? null, content.value));
  while (left.right && leadsThere(left.right)) step(left.right);
  if (!equalityDeep(formats, change.formats)) return false;
  const id = Y.createID(doc.clientID, Y.getState(doc.store, doc.clientID));
  const { right } = left;
  new Y.Item(
    id,
    left,
    left.lastId,
    right,
    right?.id ?? null,
    text,
    null,
    new Y.ContentString(change.text),
  ).integrate(transaction, 0);
  return true;
}
