import * as Y from 'yjs';
import { latestCopy } from '../text/flat/anchor';
import { movesIn } from '../text/flat/order';
import { idAt, indexIn, rangeOf, sizeOf } from '../text/flat/ranges';
import { recordsOf, type Copy, type Keyed } from '../text/flat/records';
import { isShown } from '../text/flat/splice';
import { switchesAfter, type Switches } from '../text/flat/switches';
import { NO_FIELDS } from '../text/flat/tokens';

/** Something that lies where the original did. */
export interface Found {
  readonly item: Y.Item;
  readonly switches: Switches;
  /** Of an item of the original, its index there. Of any other, that of the unit before it. */
  readonly index: number;
  readonly original: boolean;
}

export function switchesAt(items: readonly Y.Item[]): Map<Y.Item, Switches> {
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
export function walk({ from, end, restored }: Copy, first: Y.Item, switches: Switches): Found[] {
  const [found, moves] = [[] as Found[], movesIn(switches)];
  let passed = 0;
  for (let item: Y.Item | null = first; item; item = item.right) {
    if (restored ? passed === sizeOf(from) : indexIn([rangeOf(item)], Y.createID(...end)) >= 0)
      return passed === sizeOf(from) ? found : [];
    const [index, together] = [indexIn(from, item.id), movesIn(switches) === moves];
    if (index >= 0 && (index !== passed || !together)) return [];
    if (index >= 0) passed += item.length;
    if (index >= 0 || (isShown(item) && together))
      found.push({ item, switches, index: index < 0 ? passed - 1 : index, original: index >= 0 });
    switches = switchesAfter(switches, item);
  }
  return restored && passed === sizeOf(from) ? found : [];
}

/** Those of the keys that have not been seen or carried over yet. They now count as carried. */
export function takeNew(doc: Y.Doc, { key, seen }: Keyed<Copy>, keys: readonly string[]): string[] {
  const done = recordsOf(doc, 'copies');
  const fresh = [...new Set(keys)].filter((each) => !seen.includes(each) && !done.has(`${key} ${each}`));
  for (const each of fresh) done.set(`${key} ${each}`, true);
  return fresh;
}

export const copyAt = (doc: Y.Doc, { to }: Copy, index: number): Y.ID =>
  latestCopy(doc, idAt(to, index) as Y.ID);
