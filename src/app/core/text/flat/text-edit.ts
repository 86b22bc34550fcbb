import * as Y from 'yjs';
import { applyKeystroke, type Keystroke } from './keystroke';
import { markerEntries, updateMarker } from './stored-marker';
import { NO_FIELDS, type Fields, type Marker, type Token } from './tokens';

/** Operations run left to right. In `formats`, null removes a format from retained text. */
export type TextOperation =
  | { readonly retain: number; readonly formats?: Fields }
  | { readonly delete: number }
  | { readonly insert: Token; readonly formats: Fields };

/** One change to a flat text, as plain data. Offsets refer to the text just before the change. */
export interface TextEdit {
  readonly operations: readonly TextOperation[];
  readonly markers: readonly { readonly id: Y.ID; readonly marker: Marker }[];
  /** The same change as `operations`, in a form that is quicker to apply. */
  readonly keystroke?: Keystroke;
}

export function insertion(token: Token): TextOperation {
  return { insert: token, formats: token.kind === 'marker' ? NO_FIELDS : token.formats };
}

/** Call it inside a transaction of `doc`. */
export function applyTextEdit(doc: Y.Doc, text: Y.Text, edit: TextEdit): void {
  const { keystroke } = edit;
  if (keystroke && doc.transact((transaction) => applyKeystroke(transaction, text, keystroke))) return;
  for (const { id, marker } of edit.markers) {
    const [map] = Y.getItem(doc.store, id).content.getContent();
    if (map instanceof Y.Map) updateMarker(map, marker);
  }
  text.applyDelta(edit.operations.map(deltaOperation));
}

/** Fills an empty text. */
export function writeTokens(doc: Y.Doc, text: Y.Text, tokens: readonly Token[]): void {
  doc.transact(() => applyTextEdit(doc, text, { operations: tokens.map(insertion), markers: [] }));
}

function deltaOperation(operation: TextOperation): object {
  if ('delete' in operation) return operation;
  // A copy, because Yjs writes into the attributes that it is given.
  const attributes = { ...operation.formats };
  if ('retain' in operation) return { retain: operation.retain, attributes };
  const token = operation.insert;
  if (token.kind === 'marker') return { insert: new Y.Map(markerEntries(token.marker)), attributes };
  return { insert: token.kind === 'text' ? token.text : token.atom, attributes };
}
