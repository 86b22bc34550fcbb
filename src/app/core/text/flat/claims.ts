import * as Y from 'yjs';
import { randomId } from '../../bytes/ids';
import { indexIn, nameOf } from './ranges';
import { claimsOf, recordsOf, slotOf, type Claim, type ClaimFields } from './records';

/**
 * `property`, `atom` and `name` hold a value, of which the loser's is kept in history; `atom` is also for replaced words. The rivals for `same` are the same
 * text, and those for `block` are a marker or a line break that two repairs have both supplied. `order` only says that a
 * row's cells have been put in order.
 */
export type SlotKind = 'property' | 'atom' | 'name' | 'same' | 'block' | 'order';
export type Members = Required<Pick<ClaimFields, 'members' | 'dropped'>>;

export type Drop = Members['dropped'][number];

/** A member that was removed more changes ago than this can come back in a merge. */
const MOST_DROPPED = 100;

export const kindOf = (slot: string): string => slot.split(' ')[0] as string;
export const placeOf = (slot: string): string => slot.split(' ')[1] as string;
export const holdsValue = (slot: string): boolean => ['property', 'atom', 'name'].includes(kindOf(slot));

/** Words are hashed, since a key outlives the page's being deleted forever. */
export function slotFor(kind: SlotKind, place: string, words = ''): string {
  let hash = 0;
  for (let index = 0; index < words.length; index++)
    hash = Math.imul(hash ^ words.charCodeAt(index), 16777619);
  return `${kind} ${place} ${hash >>> 0}`;
}

/** For what replaces an item: the slot that the item had, or else one of its own. */
export function slotAfter(claims: readonly Claim[], kind: SlotKind, id: Y.ID): string {
  const claim = claims.find(({ key, items }) => kindOf(slotOf(key)) === kind && indexIn(items, id) >= 0);
  return claim ? slotOf(claim.key) : slotFor(kind, nameOf(id));
}

/** It is unique if the document is written to before the next is made. */
export const uniqueKey = (doc: Y.Doc): string =>
  nameOf(Y.createID(doc.clientID, Y.getState(doc.store, doc.clientID)));

/** Takes the place of the claims to the slot that have been seen, so that only rivals are ever there together. */
export function stake(
  doc: Y.Doc,
  slot: string,
  fields: Omit<ClaimFields, 'turn'> & Partial<ClaimFields>,
): void {
  const [map, earlier] = [recordsOf(doc, 'claims'), claimsOf(doc, slot)];
  for (const { key } of earlier) map.delete(key);
  map.set(`${uniqueKey(doc)} ${slot}`, {
    turn: Math.max(0, ...earlier.map(({ turn }) => turn)) + 1,
    ...fields,
  });
}

/**
 * The members once the list is `names`. One that was typed by hand, and not `added`, is its own tag on every device. One
 * that is put back, as when the whole list is typed again, counts as never removed.
 */
export function withMembers(
  { members = [], dropped = [] }: Partial<Members>,
  names: readonly string[],
  added = false,
): Members {
  const unique = (): string => randomId().slice(0, 8);
  const tags = new Map([...dropped.map(([name, tag]) => [name, tag] as const), ...members]);
  const gone = members.filter(([name]) => !names.includes(name));
  const drops: Members['dropped'] = [
    ...dropped.map(([name, tag, id, undone]): Drop => [
      name,
      tag,
      id,
      undone || (names.includes(name) && tags.get(name) === tag),
    ]),
    ...gone.map(([name, tag]): Drop => [name, tag, unique(), false]),
  ];
  return {
    members: names.map((name) => [name, tags.get(name) ?? (added ? unique() : name)]),
    dropped: drops.filter(([name], index) => index >= drops.length - MOST_DROPPED || names.includes(name)),
  };
}

/** Whether two claims are there for one thing. `among` chooses the slots. */
export function hasRivals(doc: Y.Doc, among: (slot: string) => boolean = () => true): boolean {
  const slots = [...recordsOf(doc, 'claims').keys()].map(slotOf).filter(among);
  return new Set(slots).size < slots.length;
}
