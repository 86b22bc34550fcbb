import * as Y from 'yjs';
import { itemWith, latestCopy } from '../text/flat/anchor';
import type { Spot } from '../text/flat/cursor';
import { idAt, indexIn, sizeOf } from '../text/flat/ranges';
import { copiesOf, tickOf, type Copy, type Keyed } from '../text/flat/records';
import { isShown } from '../text/flat/splice';
import { markerIn, updateMarker, withTask } from '../text/flat/stored-marker';
import { NO_FIELDS } from '../text/flat/tokens';
import { moveRun } from '../text/flat/write-move';
import { carryMarks } from './carry-marks';
import { cursorIn, isAtEdge, itemAt, itemsOf, mapOf } from './items';
import { copyAt, switchesAt, takeNew, walk, type Found } from './originals';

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
    carryMarks(transaction, copy, found);
    carryTicks(transaction, copy, found);
    carryTyping(transaction, copy, found, supplied);
  }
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
