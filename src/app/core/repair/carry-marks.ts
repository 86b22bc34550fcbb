import type * as Y from 'yjs';
import { itemWith, offsetOf } from '../text/flat/anchor';
import { MOVE } from '../text/flat/order';
import { idAt } from '../text/flat/ranges';
import type { Copy, Keyed } from '../text/flat/records';
import { isMarker, isShown } from '../text/flat/splice';
import { formatsUnder, spanOf, type Switches } from '../text/flat/switches';
import { NO_FIELDS } from '../text/flat/tokens';
import { changeMark } from '../text/flat/write-marks';
import { cursorIn, itemsOf } from './items';
import { copyAt, switchesAt, takeNew, type Found } from './originals';

const isMarkSpan = (key: string): boolean => (spanOf(key)?.name ?? MOVE) !== MOVE;
const namesOf = (keys: readonly string[]): Set<string> =>
  new Set(keys.map((key) => spanOf(key)?.name as string));

export function carryMarks(transaction: Y.Transaction, copy: Keyed<Copy>, found: readonly Found[]): void {
  const originals = found.filter(({ original }) => original);
  const spans = originals.flatMap(({ switches }) => Object.keys(switches)).filter(isMarkSpan);
  if (copy.restored) return restoreMarks(transaction, copy, originals, spans);
  const fresh = takeNew(transaction.doc, copy, spans);
  for (const each of originals)
    markCopy(transaction, copy, each, namesOf(fresh.filter((key) => key in each.switches)));
}

/**
 * An undo's copy lies just before the original, under whatever span begins before that. So only the spans that begin or
 * end within the original are put right. One over all of it may be a later one, which covers it by chance.
 */
function restoreMarks(
  transaction: Y.Transaction,
  copy: Keyed<Copy>,
  originals: readonly Found[],
  spans: readonly string[],
): void {
  const partial = spans.filter((key) => !originals.every(({ switches }) => key in switches));
  const names = namesOf(takeNew(transaction.doc, copy, partial));
  const parts = (names.size ? originals : []).flatMap((original) => {
    const { client, clock } = idAt(copy.to, original.index) as Y.ID;
    const items = itemsOf(transaction, [[client, clock, original.item.length]]) ?? [];
    return items.map((item) => ({ ...original, item, index: original.index + item.id.clock - clock }));
  });
  const now = switchesAt(parts.map(({ item }) => item));
  const only = (switches: Switches, isPartial: boolean): [string, unknown][] =>
    Object.entries(switches).filter(([key]) => partial.includes(key) === isPartial);
  for (const part of parts) {
    const switches = Object.fromEntries([
      ...only(now.get(part.item) ?? NO_FIELDS, false),
      ...only(part.switches, true),
    ]);
    markCopy(transaction, copy, { ...part, switches }, names);
  }
}

function markCopy(
  transaction: Y.Transaction,
  copy: Copy,
  { item, switches, index }: Found,
  names: ReadonlySet<string>,
): void {
  for (const [offset, length] of names.size ? placesOf(transaction.doc, copy, index, item) : []) {
    const cursor = cursorIn(transaction, item);
    cursor.pass(offset);
    for (const name of names) changeMark(cursor, length, name, formatsUnder(switches)[name] ?? null);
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
