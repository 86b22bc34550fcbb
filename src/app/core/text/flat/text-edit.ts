import { equalityDeep } from 'lib0/function';
import * as Y from 'yjs';
import { Cursor } from './cursor';
import { inLane } from './lanes';
import { markerEntries, updateMarker } from './stored-marker';
import type { Switches } from './switches';
import type { Fields, Marker, Token } from './tokens';
import { changeMark, deleteMarked, insertMarked } from './write-marks';
import { writeMove, type Move } from './write-move';

/** Operations run left to right. In `formats`, null removes a format from retained text. */
export type TextOperation =
  | { readonly retain: number; readonly formats?: Fields }
  | { readonly delete: number }
  | { readonly insert: Token };

/** One change to a flat text, as plain data. Offsets refer to the text just before the change. */
export interface TextEdit {
  readonly operations: readonly TextOperation[];
  readonly markers: readonly { readonly id: Y.ID; readonly marker: Marker }[];
  /** It comes after the operations, and its offsets refer to their result. */
  readonly move?: Move;
  /** A marker just after which the operations start, so that a key costs no walk from the start of a long page. */
  readonly from?: { readonly id: Y.ID; readonly switches: Switches };
}

export function insertion(token: Token): TextOperation {
  return { insert: token };
}

export function applyTextEdit(doc: Y.Doc, text: Y.Text, { operations, markers, move, from }: TextEdit): void {
  doc.transact((transaction) => {
    for (const { id, marker } of markers) {
      const [map] = Y.getItem(doc.store, id).content.getContent();
      if (map instanceof Y.Map) updateMarker(doc, map, marker);
    }
    const start = from && { left: Y.getItem(doc.store, from.id), switches: from.switches };
    const cursor = new Cursor(transaction, text, start);
    changeMarks(cursor.copy(), operations);
    for (const operation of operations) {
      if ('retain' in operation) cursor.pass(operation.retain);
      else if ('delete' in operation) deleteMarked(cursor, operation.delete);
      else insert(cursor, operation.insert);
    }
    if (move) writeMove(new Cursor(transaction, text), move);
  });
}

/** Fills an empty text, as one client. */
export function writeTokens(doc: Y.Doc, text: Y.Text, tokens: readonly Token[]): void {
  const delta = tokens.map((token) =>
    token.kind === 'marker'
      ? { insert: new Y.Map(markerEntries(token.marker)), attributes: {} }
      : // A copy, because Yjs writes into the attributes that it is given.
        { insert: token.kind === 'text' ? token.text : token.atom, attributes: { ...token.formats } },
  );
  doc.transact(() => text.applyDelta(delta));
}

function insert(cursor: Cursor, token: Token): void {
  if (token.kind === 'marker') {
    const content = new Y.ContentType(new Y.Map(markerEntries(token.marker)));
    cursor.at = inLane(cursor.transaction.doc, 'block', () => cursor.put(cursor.gapAhead().last, content));
  } else if (token.kind === 'atom') insertMarked(cursor, new Y.ContentEmbed(token.atom), token.formats);
  else if (token.text) insertMarked(cursor, new Y.ContentString(token.text), token.formats);
}

/** Neighbours that change a mark alike make one span. */
function changeMarks(cursor: Cursor, operations: readonly TextOperation[]): void {
  const changes: { offset: number; length: number; name: string; value: unknown }[] = [];
  const latest = new Map<string, (typeof changes)[number]>();
  let offset = 0;
  for (const operation of operations) {
    if ('insert' in operation) continue;
    const length = 'retain' in operation ? operation.retain : operation.delete;
    for (const [name, value] of Object.entries(('retain' in operation && operation.formats) || {})) {
      const last = latest.get(name);
      if (last && last.offset + last.length === offset && equalityDeep(last.value, value))
        last.length += length;
      else
        latest.set(
          name,
          changes[changes.push({ offset, length, name, value }) - 1] as (typeof changes)[number],
        );
    }
    offset += length;
  }
  changes.forEach(({ offset: at, length, name, value }, index) => {
    cursor.pass(at - (changes[index - 1]?.offset ?? 0));
    changeMark(cursor, length, name, value);
  });
}
