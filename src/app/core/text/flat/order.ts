import { equalityDeep } from 'lib0/function';
import * as Y from 'yjs';
import { isMarker, isShown } from './splice';
import { bySeniority, spanOf, switchesAfter, type Switches } from './switches';
import { NO_FIELDS } from './tokens';
import { touchedItems } from './touched';

// Nothing is ever moved in the stored text, so whatever others do to a moved block meanwhile is still done to it.
// A move is a span over the items, and a pointer where they are to be read. These cut the list of items into pieces.
// Each piece is read at the pointer of the latest span over it, or where it lies, and so exactly once.

export const MOVE = 'moved';

/** The key of the format item that stands where a span is read. It switches nothing on. */
export const pointerFor = (span: string): string => `${span}_here`;

/** The same for places that are under the same moves. */
export const movesIn = (switches: Switches): string =>
  Object.keys(switches)
    .filter((key) => spanOf(key)?.name === MOVE)
    .sort()
    .join();

/** The place just after a cut. */
export interface Landing {
  readonly left: Y.Item;
  readonly switches: Switches;
}

/** Empty for a text in which nothing has been moved. */
export interface Order {
  /** By the cut that ends a piece: where reading goes on. */
  readonly onward: ReadonlyMap<Y.Item, Landing>;
  /** By the cut that begins a piece: the one that reading comes from. */
  readonly back: ReadonlyMap<Y.Item, Y.Item>;
}

interface Piece {
  readonly start: Landing | null;
  end: Y.Item | null;
}

const keyOf = (item: Y.Item | null): string =>
  item?.content instanceof Y.ContentFormat ? item.content.key : '';
const isCut = (item: Y.Item): boolean => keyOf(item).startsWith(`${MOVE}@`) && !!spanOf(keyOf(item));

const orders = new WeakMap<Y.Text, Order | null>();

export function orderOf(text: Y.Text): Order {
  const known = orders.get(text);
  if (known) return known;
  if (known === undefined) {
    text.doc?.on('beforeObserverCalls', (transaction) => {
      const matters = orders.get(text)?.onward.size ? keyOf : isCut;
      if (
        (transaction.changed as Map<unknown, unknown>).has(text) &&
        touchedItems(text, transaction).some(matters)
      )
        forgetOrder(text);
    });
  }
  const order = linked(inReadingOrder(piecesOf(text)));
  orders.set(text, order);
  return order;
}

/** For whoever moves something, and reads again in the same transaction. */
export function forgetOrder(text: Y.Text): void {
  if (orders.has(text)) orders.set(text, null);
}

/** The item that is read next in that direction. */
export function beside(item: Y.Item, side: 'left' | 'right'): Y.Item | null {
  if (item.countable) return item[side];
  const { onward, back } = orderOf(item.parent as Y.Text);
  return side === 'left' ? (back.get(item) ?? item).left : (onward.get(item)?.left ?? item).right;
}

export function shownBeside(item: Y.Item, side: 'left' | 'right'): Y.Item | null {
  let next = beside(item, side);
  while (next && !isShown(next)) next = beside(next, side);
  return next;
}

/** That of the block which an item is in, or was. */
export function markerBefore(item: Y.Item): Y.Item | null {
  let marker: Y.Item | null = item;
  while (marker && !isMarker(marker)) marker = shownBeside(marker, 'left');
  return marker;
}

export function isSameOrder(a: Order, b: Order): boolean {
  const leadsAlike = ([cut, { left, switches }]: [Y.Item, Landing]): boolean =>
    left === b.onward.get(cut)?.left && equalityDeep(switches, b.onward.get(cut)?.switches);
  return a === b || (a.onward.size === b.onward.size && [...a.onward].every(leadsAlike));
}

function piecesOf(text: Y.Text): Piece[] {
  let piece: Piece = { start: null, end: null };
  const pieces = [piece];
  let switches = NO_FIELDS;
  for (let item = text._start; item; item = item.right) {
    if (item.deleted || item.countable) continue;
    switches = switchesAfter(switches, item);
    if (!isCut(item)) continue;
    piece.end = item;
    pieces.push((piece = { start: { left: item, switches }, end: null }));
  }
  return pieces;
}

/** A span counts once all its parts are there. Of moves into each other, the latest is left undone. */
function inReadingOrder(pieces: readonly Piece[]): Piece[] {
  const keys = new Set(pieces.map(({ end }) => keyOf(end)));
  const unended = pieces.at(-1)?.start?.switches ?? NO_FIELDS;
  const spans = [...keys].filter((key) => keys.has(pointerFor(key)) && !(key in unended)).sort(bySeniority);
  const ranks = new Map(spans.map((key, rank) => [key, rank]));
  for (;;) {
    const waiting = new Map<string, Piece[]>();
    for (const piece of pieces) {
      const rank = Object.keys(piece.start?.switches ?? NO_FIELDS).reduce(
        (most, key) => Math.max(most, ranks.get(key) ?? -1),
        -1,
      );
      const place = rank < 0 ? 'where it lies' : pointerFor(spans[rank] as string);
      if (!waiting.get(place)?.push(piece)) waiting.set(place, [piece]);
    }
    const [read, stack] = [[] as Piece[], [] as Piece[]];
    const enter = (place: string): void => {
      for (const piece of waiting.get(place)?.reverse() ?? []) stack.push(piece);
      waiting.delete(place);
    };
    enter('where it lies');
    for (let piece; (piece = stack.pop()); enter(keyOf(piece.end))) read.push(piece);
    if (!waiting.size) return read;
    const circle = circleIn(waiting);
    ranks.delete(spans.findLast((key) => circle.includes(pointerFor(key))) as string);
  }
}

/** Of the pointers that reading never reaches, some that lead only to each other. The rest may just lie within those. */
function circleIn(waiting: ReadonlyMap<string, readonly Piece[]>): string[] {
  const holders = new Map(
    [...waiting].flatMap(([place, pieces]) => pieces.map(({ end }) => [keyOf(end), place])),
  );
  const path: string[] = [];
  let [place = ''] = waiting.keys();
  for (; !path.includes(place); place = holders.get(place) ?? place) path.push(place);
  return path.slice(path.indexOf(place));
}

function linked(pieces: readonly Piece[]): Order {
  const [onward, back] = [new Map<Y.Item, Landing>(), new Map<Y.Item, Y.Item>()];
  pieces.forEach(({ end }, index) => {
    const landing = pieces[index + 1]?.start;
    if (!end || !landing) return;
    onward.set(end, landing);
    back.set(landing.left, end);
  });
  return { onward, back };
}
