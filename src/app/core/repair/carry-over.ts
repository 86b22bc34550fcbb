import * as Y from 'yjs';
import { itemWith, latestCopy, offsetOf } from '../text/flat/anchor';
import type { Spot } from '../text/flat/cursor';
import { MOVE, movesIn } from '../text/flat/order';
import { idAt, indexIn, rangeOf, sizeOf } from '../text/flat/ranges';
import { copiesOf, recordsOf, tickOf, type Copy, type Keyed } from '../text/flat/records';
import { isMarker, isShown } from '../text/flat/splice';
import { markerIn, updateMarker, withTask } from '../text/flat/stored-marker';
import { formatsUnder, spanOf, switchesAfter, type Switches } from '../text/flat/switches';
import { NO_FIELDS } from '../text/flat/tokens';
import { changeMark } from '../text/flat/write-marks';
import { moveRun } from '../text/flat/write-move';
import { cursorIn, isAtEdge, itemAt, itemsOf, mapOf } from './items';

/** Something that lies where the original did. */
interface Found {
  readonly item: Y.Item;
  readonly switches: Switches;
  /** Of an item of the original, its index there. Of any other, that of the unit before it. */
  readonly index: number;
  readonly original: boolean;
}

/**
 * Does to each copy what was done to its original by someone who had not seen it cut. Typing is moved, so two people who
 * both do this double nothing. `supplied` are markers that only stood in for the original's.
 */
export function carryOver(transaction: Y.Transaction, supplied: ReadonlySet<Y.Item>): void {
  const copies = copiesOf(transaction.doc).flatMap((copy) => {
    const [from, to] = [itemsOf(transaction, copy.from), itemsOf(transaction, copy.to)];
    const end = itemAt(transaction, Y.createID(...copy.end));
    const whole = from?.[0] && to?.[0]?.parent === from[0].parent && sizeOf(copy.from) === sizeOf(copy.to);
    return whole && end && !from.some(isShown) ? { copy, first: from[0] as Y.Item } : [];
  });
  const starts = switchesAt(copies.map(({ first }) => first));
  for (const { copy, first } of copies) {
    const found = walk(copy, first, starts.get(first) ?? NO_FIELDS);
    if (!copy.restored) carryMarks(transaction, copy, found);
    carryTicks(transaction, copy, found);
    carryTyping(transaction, copy, found, supplied);
  }
}

function switchesAt(items: readonly Y.Item[]): Map<Y.Item, Switches> {
  const found = new Map(items.map((item) => [item, NO_FIELDS]));
  for (const text of new Set(items.map(({ parent }) => parent as Y.Text))) {
    for (let [item, switches] = [text._start, NO_FIELDS]; item; item = item.right) {
      if (found.has(item)) found.set(item, switches);
      switches = switchesAfter(switches, item);
    }
  }
  return found;
}

/** What has been moved off is left out. Nothing is found if the original did not lie together. */
function walk({ from, end }: Copy, first: Y.Item, switches: Switches): Found[] {
  const [found, moves] = [[] as Found[], movesIn(switches)];
  let passed = 0;
  for (let item: Y.Item | null = first; item; item = item.right) {
    if (indexIn([rangeOf(item)], Y.createID(...end)) >= 0) return passed === sizeOf(from) ? found : [];
    const [index, together] = [indexIn(from, item.id), movesIn(switches) === moves];
    if (index >= 0 && (index !== passed || !together)) return [];
    if (index >= 0) passed += item.length;
    if (index >= 0 || (isShown(item) && together))
      found.push({ item, switches, index: index < 0 ? passed - 1 : index, original: index >= 0 });
    switches = switchesAfter(switches, item);
  }
  return [];
}

/** Those of the keys that have not been seen or carried over yet. They now count as carried. */
function takeNew(doc: Y.Doc, { key, seen }: Keyed<Copy>, keys: readonly string[]): string[] {
  const done = recordsOf(doc, 'copies');
  const fresh = [...new Set(keys)].filter((each) => !seen.includes(each) && !done.has(`${key} ${each}`));
  for (const each of fresh) done.set(`${key} ${each}`, true);
  return fresh;
}

const copyAt = (doc: Y.Doc, { to }: Copy, index: number): Y.ID => latestCopy(doc, idAt(to, index) as Y.ID);

function carryMarks(transaction: Y.Transaction, copy: Keyed<Copy>, found: readonly Found[]): void {
  const { doc } = transaction;
  const originals = found.filter(({ original }) => original);
  const spans = originals.flatMap(({ switches }) => Object.keys(switches));
  const fresh = takeNew(
    doc,
    copy,
    spans.filter((key) => (spanOf(key)?.name ?? MOVE) !== MOVE),
  );
  for (const { item, switches, index } of originals) {
    const names = new Set(fresh.filter((key) => key in switches).map((key) => spanOf(key)?.name as string));
    for (const [offset, length] of names.size ? placesOf(doc, copy, index, item) : []) {
      const cursor = cursorIn(transaction, item);
      cursor.pass(offset);
      for (const name of names) changeMark(cursor, length, name, formatsUnder(switches)[name] ?? null);
    }
  }
}

/** Where the copies of an item's characters are shown. */
function placesOf(
  doc: Y.Doc,
  copy: Copy,
  index: number,
  { length, parent }: Y.Item,
): [offset: number, length: number][] {
  const places: [number, number][] = [];
  for (let done = 0; done < length; done++) {
    const character = copyAt(doc, copy, index + done);
    const item = itemWith(doc, character);
    const offset =
      item && isShown(item) && !isMarker(item)
        ? offsetOf(doc, parent as Y.Text, { side: 'after', character })
        : null;
    const last = places.at(-1);
    if (last && last[0] + last[1] === offset) last[1]++;
    else if (offset !== null) places.push([offset, 1]);
  }
  return places;
}

function carryTicks({ doc }: Y.Transaction, copy: Keyed<Copy>, found: readonly Found[]): void {
  const { heads } = copy;
  const pairs = found.flatMap(({ item, index, original }) =>
    original ? { from: item.id, to: idAt(copy.to, index) as Y.ID } : [],
  );
  if (heads) pairs.push({ from: Y.createID(heads[0], heads[1]), to: Y.createID(heads[2], heads[3]) });
  for (const { from, to } of pairs) {
    const [unique, checked] = tickOf(doc, from) ?? [];
    const target = unique && takeNew(doc, copy, [unique]).length && itemWith(doc, latestCopy(doc, to));
    const marker = target && isShown(target) && markerIn(target);
    if (marker) updateMarker(doc, mapOf(target), withTask(marker, checked));
  }
}

function carryTyping(
  transaction: Y.Transaction,
  copy: Copy,
  found: readonly Found[],
  supplied: ReadonlySet<Y.Item>,
): void {
  // Two texts that were each pasted into the other cannot both follow.
  const isPasted = ({ id }: Y.Item): boolean =>
    copiesOf(transaction.doc).some(({ to }) => indexIn(to, id) >= 0);
  const strays = found.filter(({ item, original }) => !original && !supplied.has(item) && !isPasted(item));
  let previous: { index: number; pointer: Spot } | undefined;
  for (const { item, switches, index } of strays) {
    const left = itemAt(transaction, copyAt(transaction.doc, copy, index));
    if (!left || left === item || left.parent !== item.parent) continue;
    const at = previous?.index === index ? previous.pointer : { left, switches: NO_FIELDS };
    const [from, to] = [item.left, item].map((each) => ({ left: each, switches })) as [Spot, Spot];
    previous = { index, pointer: moveRun(cursorIn(transaction, item), from, to, at, 'ordinary') };
  }
  for (const { item } of found) if (supplied.has(item) && isAtEdge(item, 'right')) item.delete(transaction);
}
