import * as v from 'valibot';
import * as Y from 'yjs';
import { randomId } from '../bytes/ids';
import type { Outline } from './outline';
import type { OutlineNode } from './outline-tree';

// A page departs when it is deleted forever, or moved to another notebook. The outline says that it did, and the page
// itself says how much of it had been seen. Whatever it holds beyond that is a reason to bring it back.

const MOVE = 'move ';
const CauseSchema = v.object({
  id: v.string(),
  /** The name and the peer ID of whoever did it. */
  by: v.string(),
  device: v.string(),
  moved: v.boolean(),
});
/** With no title, since that is deleted too. */
const DepartureSchema = v.object({
  ...CauseSchema.entries,
  kind: v.picklist(['section', 'page', 'canvas']),
  parent: v.nullable(v.string()),
  order: v.string(),
});
const ReturnSchema = v.object({ ...CauseSchema.entries, time: v.number(), draft: v.optional(v.boolean()) });

export type Cause = v.InferOutput<typeof CauseSchema>;
export type Departure = v.InferOutput<typeof DepartureSchema>;
export type Return = v.InferOutput<typeof ReturnSchema>;

export function newCause(by: string, device: string, moved: boolean): Cause {
  return { id: (moved ? MOVE : '') + randomId(), by, device, moved };
}

export function causeIn(stored: unknown): Cause | null {
  return v.is(CauseSchema, stored) ? stored : null;
}

/** From a departure's ID, which is all that a page has of it. */
export function isMove(id: string): boolean {
  return id.startsWith(MOVE);
}

function entriesOf<T>(map: Y.Map<unknown>, schema: v.GenericSchema<unknown, T>): Map<string, T> {
  return new Map([...map].filter((entry): entry is [string, T] => v.is(schema, entry[1])));
}

/** By node. */
export function departuresIn({ doc }: Outline): Map<string, Departure> {
  return entriesOf(doc.getMap('departed'), DepartureSchema);
}

export function noteDeparture(
  { doc }: Outline,
  { id, kind, parent, order }: OutlineNode,
  cause: Cause,
): void {
  doc.getMap('departed').set(id, { ...cause, kind, parent, order } satisfies Departure);
}

/** Forgets the departures of nodes that are in sight again. */
export function forgetUndone(outline: Outline): void {
  const { doc, tree } = outline;
  for (const id of departuresIn(outline).keys())
    if (tree.get(id) && !tree.isInTrash(id)) doc.getMap('departed').delete(id);
}

/** By node: those that have come back, for members to be told of. */
export function returnsIn({ doc }: Outline): Map<string, Return> {
  return entriesOf(doc.getMap('returned'), ReturnSchema);
}

/** With `draft`, it is the whole draft that has come back, for the sake of this node. */
export function noteReturn(
  { doc }: Outline,
  node: string,
  { id, by, device, moved }: Cause,
  draft = false,
): void {
  doc
    .getMap('returned')
    .set(node, { id, by, device, moved, time: Date.now(), ...(draft && { draft }) } satisfies Return);
}

/** The nodes that were deleted forever, also by release 1, which notes no departure. */
export function removedFrom({ doc }: Outline): string[] {
  return [...doc.getMap('nodes')._map].flatMap(([id, item]) => (item.deleted ? id : []));
}

/** By node: the departed parent that someone put it in, unknown to whoever made that depart. */
export function newcomersIn(outline: Outline): Map<string, string> {
  const [{ tree }, departures, removed] = [outline, departuresIn(outline), new Set(removedFrom(outline))];
  const newcomers = new Map<string, string>();
  for (const { id, trashed } of departures.size || removed.size ? tree.all() : []) {
    const parent = outline.storedParentOf(id);
    if (trashed || !parent || departures.has(id)) continue;
    if (removed.has(parent) || (departures.has(parent) && tree.isInTrash(parent))) newcomers.set(id, parent);
  }
  return newcomers;
}

/** In a page, by a departure's ID: the state vector that was seen, or null once the page was brought back on purpose. */
export function marksOf(page: Y.Doc): Y.Map<unknown> {
  return page.getMap('departures');
}

/** The mark is a change to the page too, and counts itself as seen. */
export function markSeen(page: Y.Doc, { id }: Cause, seen = Y.encodeStateVector(page)): void {
  const [vector, clock] = [Y.decodeStateVector(seen), Y.getState(page.store, page.clientID)];
  if ((vector.get(page.clientID) ?? 0) === clock) vector.set(page.clientID, clock + 1);
  marksOf(page).set(id, Y.encodeStateVector(vector));
}

export function withdrawMarks(page: Y.Doc): void {
  for (const [id, seen] of marksOf(page)) if (seen) marksOf(page).set(id, null);
}

/** Whether a state of a page, by default the present one, holds something that none of its departures had seen. */
export function hasUnseen(page: Y.Doc, state = Y.decodeStateVector(Y.encodeStateVector(page))): boolean {
  return exceeds(state, [...marksOf(page).values()]);
}

/** Whether a state holds something that none of these stored state vectors has. */
export function exceeds(state: ReadonlyMap<number, number>, marks: readonly unknown[]): boolean {
  const seen = marks.flatMap((mark) => (mark instanceof Uint8Array ? vectorIn(mark) : []));
  return [...state].some(([client, clock]) => seen.every((vector) => (vector.get(client) ?? 0) < clock));
}

function vectorIn(mark: Uint8Array): Map<number, number> {
  try {
    return Y.decodeStateVector(mark);
  } catch {
    // Then nothing counts as seen, and the page is kept.
    return new Map();
  }
}

/** In a page, under `title`: the last that it was given. So a rename is an edit to the page, and outlasts its node. */
export function renamesOf(page: Y.Doc): Y.Map<unknown> {
  return page.getMap('renames');
}
