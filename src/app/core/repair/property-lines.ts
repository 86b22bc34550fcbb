import { equalityDeep } from 'lib0/function';
import * as Y from 'yjs';
import { readProperties, withProperty, withPropertyRenamed, type Property } from '../markdown/properties';
import { kindOf, slotFor, stake, withMembers, type Drop, type Members } from '../text/flat/claims';
import { shownBeside } from '../text/flat/order';
import { nameOf, rangeOf } from '../text/flat/ranges';
import { claimsOf, slotOf } from '../text/flat/records';
import { isShown } from '../text/flat/splice';
import type { StoredMarkerToken } from '../text/flat/stored-text';
import { charactersIn, endsLine, isAtEdge, itemAt, itemsOf, putAfter, type Rival } from './items';

const lineOf = ({ characters }: Rival): string => characters.replace(/^\n|\n$/g, '');

/** None if its line is no longer one property. */
function propertyOf(rival: Rival): Property | undefined {
  try {
    const [only, ...others] = readProperties(lineOf(rival));
    return others.length ? undefined : only;
  } catch {
    return undefined;
  }
}

/** Once the losers' lines are deleted: takes in their members and their new name, and leaves one line break each side. */
export function settleProperty(
  transaction: Y.Transaction,
  slot: string,
  winner: Rival,
  losers: readonly Rival[],
): void {
  for (const { items, characters } of losers) if (characters) closeLine(transaction, items);
  // Afresh, since one of its line breaks may just have gone.
  const own = itemsOf(transaction, winner.claim.items)?.filter(isShown) ?? [];
  const [first, last, characters] = [own[0], own.at(-1), own.map(charactersIn).join('')];
  if (!first || !last) return;
  const { line, members, learnt } = mergedLine([winner, ...losers]);
  const [before, after] = [
    characters.startsWith('\n') || !endsLine(first, 'left'),
    characters.endsWith('\n') || runsIntoProperty(last),
  ].map((needed) => (needed ? '\n' : ''));
  const wanted = `${before}${line}${after}`;
  if (wanted === characters && !learnt) return;
  for (const item of own) item.delete(transaction);
  const item = putAfter(transaction, last, new Y.ContentString(wanted));
  stake(transaction.doc, slot, { items: [rangeOf(item)], ...members });
}

/** `learnt` says that the others have removed members of which the first did not know. */
function mergedLine(rivals: readonly Rival[]): { line: string; members?: Members; learnt?: boolean } {
  const values = rivals.filter((each) => !each.claim.renamed && propertyOf(each));
  const [base = rivals[0] as Rival] = values;
  const [property, renamed] = [propertyOf(base), rivals.find(({ claim }) => claim.renamed)?.claim.renamed];
  let line = lineOf(base);
  if (!property) return { line };
  const lists = values.flatMap((each) => {
    const value = propertyOf(each)?.value;
    return Array.isArray(value) ? withMembers(each.claim, value) : [];
  });
  const members = Array.isArray(property.value) && lists.length ? united(lists) : undefined;
  const names = members?.members.map(([name]) => name);
  if (names && !equalityDeep(names, property.value)) line = withProperty(line, property.name, names);
  if (renamed && renamed !== property.name) line = withPropertyRenamed(line, property.name, renamed);
  return { line, members, learnt: members && !equalityDeep(members.dropped, lists[0]?.dropped) };
}

/** A member stays unless someone who had seen it added has removed it, and has not put it back. */
function united(lists: readonly Members[]): Members {
  const drops = new Map<string, Drop>();
  for (const drop of lists.flatMap((list) => list.dropped))
    if (!drops.get(drop[2])?.[3]) drops.set(drop[2], drop);
  const dropped = [...drops.values()];
  const kept = lists
    .flatMap((list) => list.members)
    .filter(([, own]) => !dropped.some(([, tag, , undone]) => tag === own && !undone));
  return {
    members: kept.filter(([name], index) => kept.findIndex(([other]) => other === name) === index),
    dropped,
  };
}

/** What was typed on by hand belongs to the line. */
function runsIntoProperty(last: Y.Item): boolean {
  const next = shownBeside(last, 'right');
  if (!next || endsLine(last, 'right') || endsLine(next, 'left')) return false;
  return !Y.compareIDs(next.origin, last.lastId) && /^[^\s:#][^:#\n]*:(\s|$)/.test(charactersIn(next));
}

/** If deleting the items has left an empty line, takes that away. */
function closeLine(transaction: Y.Transaction, items: readonly Y.Item[]): void {
  const [first, last] = [items[0] as Y.Item, items.at(-1) as Y.Item];
  if (!endsLine(first, 'left') || !endsLine(last, 'right')) return;
  const id = !isAtEdge(first, 'left')
    ? shownBeside(first, 'left')?.lastId
    : !isAtEdge(last, 'right') && shownBeside(last, 'right')?.id;
  if (id) itemAt(transaction, id)?.delete(transaction);
}

/** Two people who each add the first property each begin a block. */
export function joinFrontMatter(transaction: Y.Transaction, markers: readonly StoredMarkerToken[]): void {
  const count = markers.findIndex(({ marker }) => marker.type !== 'front_matter');
  for (const { item: marker } of markers.slice(1, count < 0 ? undefined : count)) {
    const needsBreak = !endsLine(marker, 'left') && !endsLine(marker, 'right');
    marker.delete(transaction);
    if (needsBreak) breakLine(transaction, marker);
  }
}

/** Two properties share a line if both were added to an empty block, or the break went with one that was removed. */
export function partProperties(transaction: Y.Transaction): void {
  for (const { key, items } of claimsOf(transaction.doc)) {
    const own = (kindOf(slotOf(key)) === 'property' && itemsOf(transaction, items)) || [];
    const [[first], last] = [own, own.findLast(isShown)];
    if (last && runsIntoProperty(last)) breakLine(transaction, last);
    if (!first || !/^[^\n]/.test(charactersIn(first)) || endsLine(first, 'left')) continue;
    const previous = shownBeside(first, 'left') as Y.Item;
    if (!Y.compareIDs(previous.rightOrigin, first.id)) breakLine(transaction, first.left as Y.Item);
  }
}

function breakLine(transaction: Y.Transaction, after: Y.Item): void {
  const item = putAfter(transaction, after, new Y.ContentString('\n'));
  stake(transaction.doc, slotFor('block', nameOf(after.lastId)), { items: [rangeOf(item)] });
}
