import * as Y from 'yjs';
import { latestCopy } from '../text/flat/anchor';
import { holdsValue, kindOf, uniqueKey } from '../text/flat/claims';
import { writerOf } from '../text/flat/lanes';
import { shownBeside } from '../text/flat/order';
import { idAt, rangeOf, sizeOf, type Ranges } from '../text/flat/ranges';
import { claimsOf, recordsOf, slotOf, type Claim } from '../text/flat/records';
import { isMarker, isShown } from '../text/flat/splice';
import { closeGap, openGap } from '../text/flat/write-holes';
import { charactersIn, cursorIn, itemsOf, type Rival } from './items';
import { settleProperty } from './property-lines';

/** Leaves one claim to each slot, and only its items. True if a value has gone that differs from the one that stays. */
export function settleRivals(transaction: Y.Transaction): boolean {
  const { doc } = transaction;
  const slots = new Map<string, Claim[]>();
  for (const claim of claimsOf(doc))
    slots.set(slotOf(claim.key), [...(slots.get(slotOf(claim.key)) ?? []), claim]);
  let lost = false;
  for (const [slot, claims] of slots) {
    const [winner, ...losers] = claims.length > 1 ? ranked(transaction, slot, claims) : [];
    if (!winner) continue;
    for (const loser of losers) {
      const shown = loser.items.filter(isShown);
      lost ||=
        holdsValue(slot) && shown.length > 0 && (!loser.characters || loser.characters !== winner.characters);
      if (kindOf(slot) === 'same' && shown.length) handOver(transaction, loser, winner);
      for (const item of shown) item.delete(transaction);
      recordsOf(doc, 'claims').delete(loser.claim.key);
    }
    if (kindOf(slot) === 'property') settleProperty(transaction, slot, winner, losers);
  }
  return lost;
}

/**
 * The winner first. Every device ranks alike, so nobody deletes the one that all others keep. One with nothing left
 * comes last. Between equals the first in the text wins, but for an atom the one whose writer wins in a map.
 */
function ranked(transaction: Y.Transaction, slot: string, claims: readonly Claim[]): Rival[] {
  const clientOf = ({ key }: Claim): number => parseInt(key) * (kindOf(slot) === 'atom' ? -1 : 1);
  const isLeft = ({ items }: Rival): number => Number(items.some(isShown));
  return claims
    .flatMap((claim) => {
      const items = itemsOf(
        transaction,
        kindOf(slot) === 'atom' ? followed(transaction.doc, claim.items) : claim.items,
      );
      return items ? { claim, items, characters: items.map(charactersIn).join('') } : [];
    })
    .sort(
      (a, b) =>
        isLeft(b) - isLeft(a) ||
        b.claim.turn - a.claim.turn ||
        clientOf(a.claim) - clientOf(b.claim) ||
        (a.claim.key < b.claim.key ? -1 : 1),
    );
}

/** Where the characters are now, if their line has been cut and pasted. */
function followed(doc: Y.Doc, ranges: Ranges): Ranges {
  return Array.from({ length: sizeOf(ranges) }, (_, index) => {
    const { client, clock } = latestCopy(doc, idAt(ranges, index) as Y.ID);
    return [client, clock, 1];
  });
}

/** Notes the winner as the loser's copy, so that what was done to the loser is carried over. */
function handOver(transaction: Y.Transaction, loser: Rival, winner: Rival): void {
  const { doc } = transaction;
  let [from, to] = [loser.items.map(rangeOf), winner.items.map(rangeOf)];
  // A line may have been pasted once as a block, and once within one.
  const surplus = sizeOf(from) - sizeOf(to);
  if (surplus) [from, to] = surplus > 0 ? [from.slice(1), to] : [from, to.slice(1)];
  const [first] = loser.items;
  let last = loser.items.at(-1);
  if (!first || !last || sizeOf(from) !== sizeOf(to)) return;
  // What its writer went on to type at the end of a block.
  const goesOn = (next: Y.Item | null): next is Y.Item =>
    !!next && !isMarker(next) && writerOf(next.id.client) === writerOf(first.id.client);
  if (loser.items.some(isMarker))
    for (let next = shownBeside(last, 'right'); goesOn(next); next = shownBeside(last, 'right')) last = next;
  const cursor = cursorIn(transaction, first);
  openGap(cursor, first);
  const end = closeGap(cursor, last);
  recordsOf(doc, 'copies').set(uniqueKey(doc), { from, to, end, seen: [] });
}
