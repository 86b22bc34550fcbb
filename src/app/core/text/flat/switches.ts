import * as Y from 'yjs';
import { isFields, NO_FIELDS, type Fields } from './tokens';

// A Yjs format switches a key on or off from where it stands. With a mark's name as the key, two people's switches
// cross, and one can be left on for the rest of the page. So only text that is born with a mark has such a pair.
// Each change of a mark is a span: a pair under a key of its own, which nothing else switches. Of the spans over a
// character the latest holds, and any span comes before the plain switch.

/** The keys that are on at some place, with their values. */
export type Switches = Fields;

/** The marks that do not take in what is typed at their end. */
export const CLOSED_MARKS: readonly string[] = [
  'deletion',
  'flagged',
  'remark',
  'aside',
  'link',
  'keyboard',
  'comment',
  'raw',
  'spelling',
];

export interface Span {
  readonly name: string;
  /** One more than that of any span that its maker saw under it. Their keys decide between equals. */
  readonly turn: number;
}

const SPAN_KEY = /^([^@]+)@(\d{1,15})@\w+$/;

export function spanOf(key: string): Span | null {
  const [, name, turn] = key.includes('@') ? (SPAN_KEY.exec(key) ?? []) : [];
  return name ? { name, turn: Number(turn) } : null;
}

/** It is unique if the document is written to before the next is made. */
export function newSpanKey(doc: Y.Doc, { name, turn }: Span): string {
  const clock = Y.getState(doc.store, doc.clientID);
  return `${name}@${turn}@${doc.clientID.toString(36)}_${clock.toString(36)}`;
}

/** The value that switches a span on. With null it takes the mark away. */
export function spanValue(value: unknown): Fields {
  return { to: value };
}

/** What a switch makes of its mark. */
export function markValueOf(key: string, value: unknown): unknown {
  return spanOf(key) && isFields(value) ? (value['to'] ?? null) : value;
}

export function switched(switches: Switches, key: string, value: unknown): Switches {
  const entries = Object.entries(switches).filter(([name]) => name !== key);
  if (value !== null) entries.push([key, value]);
  return entries.length ? Object.fromEntries(entries) : NO_FIELDS;
}

export function switchesAfter(switches: Switches, { deleted, content }: Y.Item): Switches {
  return !deleted && content instanceof Y.ContentFormat
    ? switched(switches, content.key, content.value)
    : switches;
}

/** The turn of the latest span of a mark: 0 for a plain switch alone, and -1 for none. */
export function lastTurn(switches: Switches, name: string): number {
  const turns = Object.keys(switches).map((key) => {
    const span = spanOf(key) ?? { name: key, turn: 0 };
    return span.name === name ? span.turn : -1;
  });
  return Math.max(-1, ...turns);
}

/** Orders the keys of spans, the one that holds last. */
export function bySeniority(a: string, b: string): number {
  return (spanOf(a)?.turn ?? 0) - (spanOf(b)?.turn ?? 0) || (a < b ? -1 : 1);
}

/** The marks that text has under these switches, by name. */
export function formatsUnder(switches: Switches): Fields {
  const keys = Object.keys(switches);
  if (!keys.some(spanOf)) return switches;
  const values = new Map(
    keys.sort(bySeniority).map((key) => [spanOf(key)?.name ?? key, markValueOf(key, switches[key])]),
  );
  const marks = [...values].filter(([, value]) => value !== null);
  return marks.length ? Object.fromEntries(marks) : NO_FIELDS;
}

/** If the item starts a span of links: those that the text under it would have without it. */
export function linksHiddenBy(item: Y.Item | Y.GC): unknown[] {
  if (!(item instanceof Y.Item) || !(item.content instanceof Y.ContentFormat)) return [];
  const { key, value } = item.content;
  if (value === null || spanOf(key)?.name !== 'link') return [];
  const links = new Set<unknown>();
  let switches = NO_FIELDS;
  for (let next = (item.parent as Y.Text)._start; next; next = next.right) {
    switches = switchesAfter(switches, next);
    if (key in switches && next.countable && !next.deleted)
      links.add(formatsUnder(switched(switches, key, null))['link']);
  }
  return [...links];
}
