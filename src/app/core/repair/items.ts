import * as Y from 'yjs';
import { itemWith } from '../text/flat/anchor';
import { Cursor, type Spot } from '../text/flat/cursor';
import { inLane } from '../text/flat/lanes';
import { shownBeside } from '../text/flat/order';
import type { Ranges } from '../text/flat/ranges';
import type { Claim } from '../text/flat/records';
import { isMarker, isShown } from '../text/flat/splice';
import { NO_FIELDS } from '../text/flat/tokens';

/** A claim with its items. */
export interface Rival {
  readonly claim: Claim;
  readonly items: readonly Y.Item[];
  /** As they were before the repair. */
  readonly characters: string;
}

/** The items of these ranges, cut to fit. Null until all have arrived, and if one is in no text. */
export function itemsOf(transaction: Y.Transaction, ranges: Ranges): Y.Item[] | null {
  const items: Y.Item[] = [];
  for (const [client, clock, length] of ranges) {
    for (let next = clock; next < clock + length; next += (items.at(-1) as Y.Item).length) {
      const found = itemWith(transaction.doc, Y.createID(client, next));
      if (!(found?.parent instanceof Y.Text) || found.parentSub !== null) return null;
      const item = Y.getItemCleanStart(transaction, Y.createID(client, next));
      if (next + item.length > clock + length)
        Y.getItemCleanStart(transaction, Y.createID(client, clock + length));
      items.push(item);
    }
  }
  return items;
}

export function itemAt(transaction: Y.Transaction, { client, clock }: Y.ID): Y.Item | undefined {
  return itemsOf(transaction, [[client, clock, 1]])?.[0];
}

export const cursorIn = (transaction: Y.Transaction, item: Y.Item): Cursor =>
  new Cursor(transaction, item.parent as Y.Text);

/** It takes the marks of its place, and stays ahead of what others put there. */
export function putAfter(transaction: Y.Transaction, left: Y.Item, content: Y.Item['content']): Y.Item {
  const put = (): Spot => cursorIn(transaction, left).put({ left, switches: NO_FIELDS }, content);
  return inLane(transaction.doc, 'yielding', put).left as Y.Item;
}

export const mapOf = (marker: Y.Item): Y.Map<unknown> =>
  (marker.content as Y.ContentType).type as Y.Map<unknown>;

export const charactersIn = (item: Y.Item | null): string =>
  item && isShown(item) && item.content instanceof Y.ContentString ? item.content.str : '';

/** Whether a block ends on that side of an item. */
export function isAtEdge(item: Y.Item, side: 'left' | 'right'): boolean {
  const next = shownBeside(item, side);
  return !next || isMarker(next);
}

export function endsLine(item: Y.Item, side: 'left' | 'right'): boolean {
  return isAtEdge(item, side) || charactersIn(shownBeside(item, side)).at(side === 'left' ? -1 : 0) === '\n';
}
