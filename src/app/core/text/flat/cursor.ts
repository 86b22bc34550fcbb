import * as Y from 'yjs';
import { isInLane } from './lanes';
import { orderOf, type Order } from './order';
import { isShown, partOf, type Part } from './splice';
import { markerIn } from './stored-marker';
import { switchesAfter, type Switches } from './switches';
import { NO_FIELDS } from './tokens';

/** A place in the list of a text's items. `left` is null at the start. */
export interface Spot {
  readonly left: Y.Item | null;
  readonly switches: Switches;
}

/** Characters that lie together in the stored text, and the spots of their piece before and after them. */
export interface Run {
  readonly length: number;
  readonly before: Gap;
  readonly after: Gap;
}

/** The spots at one offset, from left to right. Of those with only deleted items between them, it has the last. */
export interface Gap {
  readonly first: Spot;
  readonly spots: readonly Spot[];
  readonly last: Spot;
}

export const opensGap = (item: Y.Item): boolean => item.deleted && isInLane(item.id, 'fence');

/**
 * An offset in a Y.Text, inside a transaction. It stands just after something that is shown, and so before the gap of
 * switches and deleted items that leads to the next. Yjs's own editing methods would add and remove switches, and know
 * of no moves.
 */
export class Cursor {
  private readonly order: Order;

  constructor(
    readonly transaction: Y.Transaction,
    readonly text: Y.Text,
    public at: Spot = { left: null, switches: NO_FIELDS },
  ) {
    this.order = orderOf(text);
  }

  copy(): Cursor {
    return new Cursor(this.transaction, this.text, this.at);
  }

  /** `visit` is given what is shown on the way, the last cut to fit. */
  pass(count: number, visit?: (item: Y.Item, switches: Switches) => void): void {
    let { left, switches } = this.at;
    for (let item = this.after(left); item && count > 0; item = left.right) {
      left = item;
      if (isShown(item)) {
        count -= this.cut(item, count).length;
        visit?.(item, switches);
      } else if (!item.deleted)
        ({ left, switches } = this.order.onward.get(item) ?? {
          left,
          switches: switchesAfter(switches, item),
        });
    }
    this.at = { left, switches };
  }

  delete(count: number): Part[] {
    const parts: Part[] = [];
    this.copy().pass(count, (item, switches) => {
      parts.push(partOf(item, switches, markerIn(item)));
      item.delete(this.transaction);
    });
    return parts;
  }

  /** Of the gap, the part in the piece of what comes before. Typing belongs there, and before a fence, unless `across`. */
  gapBehind(first = this.at, across = false): Gap {
    const spots: Spot[] = [];
    let last = first;
    for (
      let item = this.after(last.left);
      item && !isShown(item) && !this.order.onward.has(item) && (across || !opensGap(item));
      item = item.right
    ) {
      if (!item.deleted) spots.push(last);
      last = { left: item, switches: switchesAfter(last.switches, item) };
    }
    return { first, spots: [...spots, last], last };
  }

  /** The part in the piece of what comes next. */
  gapAhead(): Gap {
    for (let gap = this.gapBehind(); ;) {
      const next = this.after(gap.last.left);
      const landing = next && (opensGap(next) ? { ...gap.last, left: next } : this.order.onward.get(next));
      if (!landing) return gap;
      gap = this.gapBehind(landing);
    }
  }

  /** The next characters, as far as they lie together. The cursor does not move. */
  run(most: number): Run {
    const before = this.gapAhead();
    let length = 0;
    for (
      let item = this.after(before.last.left);
      item && length < most && !this.order.onward.has(item);
      item = item.right
    )
      if (isShown(item)) length += this.cut(item, most - length).length;
    const end = this.copy();
    end.pass(length);
    return { length, before, after: end.gapBehind() };
  }

  /** Gives the spot after the new item. The cursor does not move. */
  put({ left, switches }: Spot, content: Y.Item['content']): Spot {
    const { doc } = this.transaction;
    const [id, right] = [Y.createID(doc.clientID, Y.getState(doc.store, doc.clientID)), this.after(left)];
    const item = new Y.Item(
      id,
      left,
      left?.lastId ?? null,
      right,
      right?.id ?? null,
      this.text,
      null,
      content,
    );
    item.integrate(this.transaction, 0);
    return { left: item, switches: switchesAfter(switches, item) };
  }

  after(left: Y.Item | null): Y.Item | null {
    return left ? left.right : this.text._start;
  }

  private cut(item: Y.Item, most: number): Y.Item {
    if (most < item.length)
      Y.getItemCleanStart(this.transaction, Y.createID(item.id.client, item.id.clock + most));
    return item;
  }
}
