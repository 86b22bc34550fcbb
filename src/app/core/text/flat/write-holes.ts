import * as Y from 'yjs';
import { uniqueKey } from './claims';
import type { Cursor } from './cursor';
import { inLane, type Lane } from './lanes';
import { markerBefore } from './order';
import { idAt } from './ranges';
import { recordsOf } from './records';
import { isMarker, type Part, type Splice } from './splice';
import { markerIn } from './stored-marker';
import { CELL, isTablePart, ROW, ROW_END, TABLE } from './table-parts';
import { NO_FIELDS, PARAGRAPH } from './tokens';

// Where blocks are deleted or text is cut, two fences enclose the gap. Whoever knows of them types outside, so what turns
// up inside was typed by someone who still saw the text.

/** Of more blocks than this, only the first is noted. */
const MOST_BLOCKS = 200;

/** A fence is an item that is deleted from the start. Its lane says which end it is. */
function putFence(cursor: Cursor, left: Y.Item | null, lane: Lane): [client: number, clock: number] {
  const { id } = inLane(cursor.transaction.doc, lane, () =>
    cursor.put({ left, switches: NO_FIELDS }, new Y.ContentDeleted(1)),
  ).left as Y.Item;
  return [id.client, id.clock];
}

export const openGap = (cursor: Cursor, first: Y.Item): unknown => putFence(cursor, first.left, 'fence');

/** With `across`, it takes in the gaps that follow. */
export function closeGap(cursor: Cursor, last: Y.Item, across = false): [client: number, clock: number] {
  return putFence(cursor, cursor.gapBehind({ left: last, switches: NO_FIELDS }, across).last.left, 'edge');
}

/** Notes the blocks that a deletion has taken whole. The cursor stands where they were. */
export function noteHole(cursor: Cursor, deleted: readonly Part[]): void {
  let [inTable, inRows] = [false, false];
  // Rows that take their table's end along cannot come back as rows.
  const staysInTable = deleted.at(-1)?.marker?.type === ROW_END;
  const blocks = deleted.flatMap(({ item, marker }) => {
    inTable ||= marker?.type === TABLE;
    inRows ||= staysInTable && marker?.type === ROW;
    if (inRows && !inTable && marker && [ROW, CELL].includes(marker.type)) return { item, marker };
    if (!marker || (isTablePart(marker) && !(inTable && marker.type === CELL))) return [];
    return { item, marker: isTablePart(marker) || marker.type === 'rule' ? PARAGRAPH : marker };
  });
  const [first] = blocks;
  if (!first) return;
  const next = cursor.after(cursor.gapAhead().last.left);
  const joins = !!next && !isMarker(next);
  if (joins && blocks.length === 1) return;
  const { doc } = cursor.transaction;
  openGap(cursor, first.item);
  const end = closeGap(cursor, (deleted.at(-1) as Part).item, true);
  const noted = blocks.length > MOST_BLOCKS ? [first] : blocks;
  recordsOf(doc, 'holes').set(uniqueKey(doc), {
    blocks: noted.map(({ item: { id }, marker }) => [
      id.client,
      id.clock,
      marker === PARAGRAPH ? null : marker,
    ]),
    end,
    joins: joins && noted === blocks,
  });
}

/** Notes the properties whose lines a deletion has taken, each by its first character and its name. */
export function noteLines(cursor: Cursor, { left, deleted }: Splice): void {
  const [first, last] = [deleted[0], deleted.at(-1)];
  const gone = deleted.some(({ marker }) => marker) ? '' : deleted.map(({ text }) => text).join('');
  const names = gone.includes(':') ? [...gone.matchAll(/(?:^|\n)([^\s:#-][^:\n]*:)(?=\s|$)/g)] : [];
  const head = first && names.length ? markerBefore(first.item) : null;
  if (!first || !last || !head || markerIn(head)?.type !== 'front_matter') return;
  const { doc } = cursor.transaction;
  const { content, id } = Y.getItem(doc.store, left ?? head.id);
  const before = left && content instanceof Y.ContentString ? content.str[left.clock - id.clock] : '\n';
  if (before !== '\n' && !gone.startsWith('\n')) return;
  const lines = names.map(({ index, 1: name }) => {
    const { client, clock } = idAt(
      deleted.map(({ range }) => range),
      index,
    ) as Y.ID;
    return [client, clock, name];
  });
  openGap(cursor, first.item);
  recordsOf(doc, 'holes').set(uniqueKey(doc), { lines, end: closeGap(cursor, last.item) });
}
