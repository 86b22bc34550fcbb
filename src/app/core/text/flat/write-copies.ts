import * as Y from 'yjs';
import { placeOf, slotAfter, slotFor, stake, uniqueKey } from './claims';
import type { Cursor } from './cursor';
import { shownBeside } from './order';
import type { Range } from './ranges';
import { claimsOf, recordsOf, tickOf } from './records';
import { isMarker, type Part, type Splice } from './splice';
import { markerIn, taskOf } from './stored-marker';
import { isTablePart } from './table-parts';
import { closeGap, openGap } from './write-holes';

// A cut must delete, since nobody knows whether a paste will follow. The paste notes, line by line, what it stands for.

/** A longer cut is pasted as new text. */
const MOST_LINES = 500;

interface Line {
  /** The same for a line and its copy. Empty for an empty block. */
  readonly words: string;
  /** Its marker, unless the line begins within a block. */
  readonly head: Y.Item | null;
  readonly inline: readonly Part[];
}

export interface CutLine extends Line {
  readonly end: [client: number, clock: number];
  readonly seen: string[];
}

const lastCuts = new WeakMap<Y.Text, CutLine[]>();

function linesIn(parts: readonly Part[]): Line[] {
  const groups: Part[][] = [];
  for (const part of parts) if (part.marker || !groups.at(-1)?.push(part)) groups.push([part]);
  return groups.map((group) => {
    const { item, marker } = group[0] as Part;
    const before = marker ? item : shownBeside(item, 'left');
    return {
      words:
        (marker && isTablePart(marker) ? `\0${marker.type}` : '') + group.map(({ text }) => text).join(''),
      head: isMarker(before) ? before : null,
      inline: marker ? group.slice(1) : group,
    };
  });
}

/** Fences what has just been deleted in one place, for a paste to find. */
export function cutLines(cursor: Cursor, deleted: readonly Part[]): CutLine[] {
  const [first, last, lines] = [deleted[0], deleted.at(-1), linesIn(deleted)];
  if (!first || !last || lines.length > MOST_LINES) return [];
  openGap(cursor, first.item);
  const end = closeGap(cursor, last.item);
  return lines.map((line, index) => {
    const next = lines[index + 1]?.head?.id;
    const tick = line.head && tickOf(cursor.transaction.doc, line.head.id);
    const spans = line.inline.flatMap(({ switches }) => Object.keys(switches));
    return {
      ...line,
      end: next ? [next.client, next.clock] : end,
      seen: [...new Set(spans), ...(tick ? [tick[0]] : [])],
    };
  });
}

export function rememberCut(text: Y.Text, lines: CutLine[]): void {
  lastCuts.set(text, lines);
}

/** Only the first paste of a cut stands for it, and none once it has been undone. */
export function takeCut(text: Y.Text): CutLine[] {
  const lines = lastCuts.get(text) ?? [];
  lastCuts.delete(text);
  return lines.some(({ inline }) => inline.some(({ item }) => item.redone)) ? [] : lines;
}

export function noteCopies(doc: Y.Doc, cut: readonly CutLine[], splices: readonly Splice[]): void {
  if (!cut.length || cut.length > MOST_LINES) return;
  const [waiting, pairs] = [new Set(cut), [] as [CutLine, Line][]];
  for (const line of splices.flatMap(({ inserted }) => linesIn(inserted))) {
    const following = cut[cut.indexOf(pairs.at(-1)?.[0] as CutLine) + 1];
    const original = [following, ...(line.words ? waiting : [])].find(
      (each) => each?.words === line.words && waiting.has(each),
    );
    if (original && waiting.delete(original)) pairs.push([original, line]);
  }
  if (!pairs.some(([{ inline }]) => inline.length)) return;
  const claims = claimsOf(doc);
  for (const [original, copy] of pairs) {
    const [old, now] = [original.head, copy.head && isWhole(copy) ? copy.head : null];
    const heads = old && now && isGone(doc, original);
    const emptied = old && now && !old.deleted && isWhole({ ...original, inline: [] });
    const [from = [], to = []] = [original, copy].map(({ head, inline }) => [
      ...(heads && head ? [[head.id.client, head.id.clock, 1] as Range] : []),
      ...inline.map(({ range }) => range),
    ]);
    const [client, clock] = original.inline[0]?.range ?? from[0] ?? [];
    if (client === undefined || clock === undefined) continue;
    recordsOf(doc, 'copies').set(uniqueKey(doc), {
      from,
      to,
      end: original.end,
      seen: original.seen,
      ...(emptied && { heads: [old.id.client, old.id.clock, now.id.client, now.id.clock] }),
    });
    // Two cuts that only begin alike are not the same.
    const place = placeOf(slotAfter(claims, 'same', Y.createID(client, clock)));
    stake(doc, slotFor('same', place, copy.words), { items: to });
  }
}

/** An undo puts back a copy of each deleted piece. Others' marks and ticks follow, and what they typed within it. */
export function noteRestored(doc: Y.Doc, pieces: readonly Y.Item[]): void {
  for (const { id, length, redone } of pieces.length > MOST_LINES ? [] : pieces) {
    const marker = redone && markerIn(Y.getItem(doc.store, redone));
    if (!redone || (marker ? taskOf(marker) === null : length < 2)) continue;
    recordsOf(doc, 'copies').set(uniqueKey(doc), {
      from: [[id.client, id.clock, length]],
      to: [[redone.client, redone.clock, length]],
      end: [id.client, id.clock + length - 1],
      seen: tickOf(doc, id)?.slice(0, 1) ?? [],
      restored: true,
    });
  }
}

/** Whether the marker has gone too, by the cut or since, and nothing was written after it meanwhile. */
function isGone(doc: Y.Doc, { head, inline: [first] }: Line): boolean {
  // Deleted items may have been joined since, so they are looked up afresh.
  const [marker, text] = [head, first?.item ?? head].map((item) => Y.getItem(doc.store, (item as Y.Item).id));
  return !!marker?.deleted && shownBeside(marker, 'left') === shownBeside(text as Y.Item, 'left');
}

function isWhole({ head, inline }: Line): boolean {
  const next = shownBeside(inline.at(-1)?.item ?? (head as Y.Item), 'right');
  return !next || isMarker(next);
}
