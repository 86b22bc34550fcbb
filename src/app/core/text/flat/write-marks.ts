import { equalityDeep } from 'lib0/function';
import * as Y from 'yjs';
import { raiseSchema } from '../../storage/document-schema';
import type { Cursor, Run, Spot } from './cursor';
import { inLane } from './lanes';
import type { Part } from './splice';
import { CLOSED_MARKS, formatsUnder, lastTurn, newSpanKey, spanOf, spanValue, type Span } from './switches';
import type { Fields } from './tokens';

/** The version of a document that holds a span. Version 1 would show its text with the marks that it had before. */
const SCHEMA_WITH_SPANS = 2;

/** Null removes a mark. */
export function formatChanges(before: Fields, after: Fields): Fields | null {
  if (before === after) return null;
  const changes = [...new Set([...Object.keys(before), ...Object.keys(after)])]
    .filter((key) => !equalityDeep(before[key], after[key]))
    .map((key): [string, unknown] => [key, after[key] ?? null]);
  return changes.length ? Object.fromEntries(changes) : null;
}

export function startSpan(
  cursor: Cursor,
  spot: Spot,
  name: string,
  turn: number,
  value: unknown,
): [string, Spot] {
  const { doc } = cursor.transaction;
  raiseSchema(doc, SCHEMA_WITH_SPANS);
  const key = newSpanKey(doc, { name, turn: Math.max(0, turn) + 1 });
  return [key, cursor.put(spot, new Y.ContentFormat(key, spanValue(value)))];
}

export const switchOff = (key: string): Y.ContentFormat => new Y.ContentFormat(key, null as never);

/** Sets or removes a mark on the next characters. The cursor does not move. */
export function changeMark(from: Cursor, length: number, name: string, value: unknown): void {
  const cursor = from.copy();
  for (let run = cursor.run(length); run.length; run = cursor.run((length -= run.length))) {
    markRun(cursor, run, name, value);
    cursor.pass(run.length);
  }
}

function markRun(cursor: Cursor, { before, after }: Run, name: string, value: unknown): void {
  const { doc } = cursor.transaction;
  const under = switchesBetween(cursor, before.first, after.last).filter((each) => each.name === name);
  const turn = under.reduce((most, each) => Math.max(most, each.turn), lastTurn(before.first.switches, name));
  const [key] = inLane(doc, 'edge', () => startSpan(cursor, before.last, name, turn, value));
  const closed = value !== null && CLOSED_MARKS.includes(name);
  inLane(doc, closed ? 'yielding' : 'edge', () =>
    cursor.put(closed ? after.first : after.last, switchOff(key)),
  );
  // Spans would only pile up under it, and a link would keep its address in the page.
  removePairs(
    cursor,
    before.first,
    under.filter((each) => each.turn || name === 'link'),
  );
}

/** Deletes the next characters. A link that is left with none goes too, and its address with it. */
export function deleteMarked(cursor: Cursor, length: number): Part[] {
  const parts = cursor.delete(length);
  const { first, last } = cursor.gapBehind();
  removePairs(
    cursor,
    first,
    switchesBetween(cursor, first, last).filter(({ name }) => name === 'link'),
  );
  return parts;
}

interface Switch extends Span {
  readonly item: Y.Item;
  readonly key: string;
  readonly on: boolean;
}

/** In one piece. A plain switch has the turn 0. */
function switchesBetween(cursor: Cursor, first: Spot, last: Spot): Switch[] {
  const [found, end] = [[] as Switch[], cursor.after(last.left)];
  for (let item = cursor.after(first.left); item && item !== end; item = item.right) {
    if (item.deleted || !(item.content instanceof Y.ContentFormat)) continue;
    const { key, value } = item.content;
    found.push({ item, key, on: value !== null, ...(spanOf(key) ?? { name: key, turn: 0 }) });
  }
  return found;
}

/** Only a switch from off to on together with the next, back to off, so that nothing beyond them changes. */
function removePairs({ transaction }: Cursor, first: Spot, switches: readonly Switch[]): void {
  const starts = new Map<string, Y.Item | null>(Object.keys(first.switches).map((key) => [key, null]));
  for (const { item, key, on } of switches) {
    const start = starts.get(key);
    if (on) starts.set(key, starts.has(key) ? null : item);
    else if (starts.delete(key) && start) for (const each of [start, item]) each.delete(transaction);
  }
}

/** Inserts inline content with just these marks, on the side of each switch that needs the fewest new ones. */
export function insertMarked(cursor: Cursor, content: Y.Item['content'], formats: Fields): void {
  const choices = cursor.gapBehind().spots.map((spot) => {
    const changes = Object.entries(formatChanges(formatsUnder(spot.switches), formats) ?? {});
    const spans = changes.filter(([name]) => lastTurn(spot.switches, name) >= 0).length;
    return { spot, changes, spans };
  });
  const best = choices.reduce((a, b) =>
    (b.spans - a.spans || b.changes.length - a.changes.length) <= 0 ? b : a,
  );
  let { spot } = best;
  const keys = best.changes.map(([name, value]) => {
    const turn = lastTurn(spot.switches, name);
    let key = name;
    if (turn < 0) spot = cursor.put(spot, new Y.ContentFormat(name, value as never));
    else [key, spot] = startSpan(cursor, spot, name, turn, value);
    return key;
  });
  cursor.at = cursor.put(spot, content);
  keys.reduceRight((last, key) => cursor.put(last, switchOff(key)), cursor.at);
}
