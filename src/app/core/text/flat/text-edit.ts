import { equalityDeep } from 'lib0/function';
import * as Y from 'yjs';
import { Cursor } from './cursor';
import { inLane } from './lanes';
import { partOf, type Part, type Splice } from './splice';
import { markerEntries, updateMarker } from './stored-marker';
import type { Switches } from './switches';
import type { Fields, Marker, Token } from './tokens';
import { noteClaims, type Intent } from './write-claims';
import { cutLines, noteCopies, rememberCut, takeCut, type CutLine } from './write-copies';
import { noteHole, noteLines } from './write-holes';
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
  /** They come after the operations, and the offsets of each refer to the text as it then is. */
  readonly moves?: readonly Move[];
  readonly intent?: Intent;
  /** A marker just after which the operations start, so that a key costs no walk from the start of a long page. */
  readonly from?: { readonly id: Y.ID; readonly switches: Switches };
}

export function insertion(token: Token): TextOperation {
  return { insert: token };
}

export function applyTextEdit(doc: Y.Doc, text: Y.Text, edit: TextEdit): void {
  const { operations, markers, moves = [], from, intent } = edit;
  doc.transact((transaction) => {
    for (const { id, marker } of markers) {
      const [map] = Y.getItem(doc.store, id).content.getContent();
      if (map instanceof Y.Map) updateMarker(doc, map, marker);
    }
    const start = from && { left: Y.getItem(doc.store, from.id), switches: from.switches };
    const cursor = new Cursor(transaction, text, start);
    changeMarks(cursor.copy(), operations);
    const { splices, cut } = runOperations(cursor, edit);
    noteClaims(doc, splices, intent);
    if (intent?.kind === 'cut') rememberCut(text, cut);
    else if (intent?.kind === 'paste') noteCopies(doc, [...takeCut(text), ...cut], splices);
    else if (cut.length) noteCopies(doc, cut, splices);
    for (const move of moves) writeMove(new Cursor(transaction, text), move);
  });
}

/** Whether what the edit deletes may be inserted again, by itself or by a paste. */
function mayCopy({ operations, intent }: TextEdit): boolean {
  const inserts = (kind: Token['kind']): boolean =>
    operations.some((each) => 'insert' in each && each.insert.kind === kind);
  return intent ? intent.kind === 'cut' || intent.kind === 'paste' : inserts('marker') && inserts('text');
}

function runOperations(cursor: Cursor, edit: TextEdit): { splices: Splice[]; cut: CutLine[] } {
  const [splices, cut] = [[] as Splice[], [] as CutLine[]];
  const [{ operations, intent }, cutting] = [edit, mayCopy(edit)];
  let splice: Splice | null = null;
  for (const operation of tidied(operations)) {
    if ('retain' in operation) {
      cursor.pass(operation.retain);
      splice = null;
      continue;
    }
    if (!splice) splices.push((splice = { left: cursor.at.left?.lastId, deleted: [], inserted: [] }));
    if ('insert' in operation) {
      // A value takes the very place of the one before it, ahead of what others add there.
      const replaces =
        splice.deleted.length > 0 && (operation.insert.kind === 'atom' || intent?.kind === 'property');
      const write = (): Part[] => insert(cursor, operation.insert);
      splice.inserted.push(...(replaces ? inLane(cursor.transaction.doc, 'yielding', write) : write()));
      continue;
    }
    const parts = deleteMarked(cursor, operation.delete);
    for (const part of parts) splice.deleted.push(part);
    if (cutting) cut.push(...cutLines(cursor, parts));
    noteHole(cursor, parts);
    if (intent?.kind !== 'property' || !operations.some((each) => 'insert' in each))
      noteLines(cursor, splice);
  }
  return { splices, cut };
}

/** Deletions in a row become one, and an atom is deleted before the one that replaces it is inserted. */
function tidied(operations: readonly TextOperation[]): TextOperation[] {
  const joined: TextOperation[] = [];
  for (const operation of operations) {
    const last = joined.at(-1);
    if (last && 'delete' in last && 'delete' in operation)
      joined.splice(-1, 1, { delete: last.delete + operation.delete });
    else if (last && 'insert' in last && last.insert.kind === 'atom' && 'delete' in operation)
      joined.splice(-1, 0, operation);
    else joined.push(operation);
  }
  return joined;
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

export function markerContent(marker: Marker): Y.ContentType {
  return new Y.ContentType(new Y.Map(markerEntries(marker)));
}

function insert(cursor: Cursor, token: Token): Part[] {
  if (token.kind === 'marker') {
    // Front matter must stay above whatever else is put at the top.
    const lane = token.marker.type === 'front_matter' ? 'ordinary' : 'block';
    cursor.at = inLane(cursor.transaction.doc, lane, () =>
      cursor.put(cursor.gapAhead().last, markerContent(token.marker)),
    );
  } else if (token.kind === 'atom') insertMarked(cursor, new Y.ContentEmbed(token.atom), token.formats);
  else if (token.text) insertMarked(cursor, new Y.ContentString(token.text), token.formats);
  else return [];
  return [
    partOf(cursor.at.left as Y.Item, cursor.at.switches, token.kind === 'marker' ? token.marker : undefined),
  ];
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
