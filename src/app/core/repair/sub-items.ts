import * as Y from 'yjs';
import type { Spot } from '../text/flat/cursor';
import { MOVE } from '../text/flat/order';
import { indexIn, rangeOf } from '../text/flat/ranges';
import { isShown } from '../text/flat/splice';
import { markerIn } from '../text/flat/stored-marker';
import { switchesAfter } from '../text/flat/switches';
import { itemDepth, NO_FIELDS } from '../text/flat/tokens';
import { moveRun } from '../text/flat/write-move';
import { cursorIn } from './items';

const moveKeyOf = ({ content, deleted }: Y.Item): string =>
  !deleted && content instanceof Y.ContentFormat && content.key.startsWith(`${MOVE}@`) ? content.key : '';

function depthOf(item: Y.Item): number | undefined {
  const marker = isShown(item) ? markerIn(item) : undefined;
  return marker && itemDepth(marker);
}

/** The lines deeper than `depth` that someone who had not seen `end` wrote just after it. */
function childrenAfter(end: Spot, depth: number): [from: Spot, to: Spot] | null {
  let [from, to] = [null, null] as (Spot | null)[];
  for (let at = end, item = end.left?.right; item && !moveKeyOf(item); item = item.right) {
    if ((depthOf(item) ?? Infinity) <= depth) break;
    if (!from && isShown(item)) {
      if (depthOf(item) === undefined || !predates(item, end.left as Y.Item)) return null;
      from = at;
    }
    at = { left: item, switches: switchesAfter(at.switches, item) };
    if (isShown(item)) to = at;
  }
  return from && to ? [from, to] : null;
}

/** Whether an item was written without knowing of one on its left, and that one without knowing of it. */
function predates(item: Y.Item, other: Y.Item): boolean {
  for (let left = item.left; left && left !== other.left; left = left.left)
    if (item.origin && indexIn([rangeOf(left)], item.origin) >= 0) return false;
  return !Y.compareIDs(other.rightOrigin, item.id) && Y.compareIDs(other.rightOrigin, item.rightOrigin);
}

/** A new block at the end of a moved one stays behind, which is right unless it is that item's child. */
export function followParents(transaction: Y.Transaction, text: Y.Text): void {
  const depths = new Map<string, number>();
  for (let [item, switches] = [text._start, NO_FIELDS]; item; item = item.right) {
    const [key, depth, before] = [moveKeyOf(item), depthOf(item), switches];
    switches = switchesAfter(switches, item);
    if (depth !== undefined)
      for (const open of Object.keys(switches)) if (!depths.has(open)) depths.set(open, depth);
    const parent = key in before && !(key in switches) && depths.get(key);
    const children = parent && childrenAfter({ left: item, switches }, parent);
    if (children)
      moveRun(cursorIn(transaction, item), ...children, { left: item.left, switches: before }, 'block');
  }
}
