import * as Y from 'yjs';
import { opensGap } from './cursor';
import { isInLane } from './lanes';
import { MOVE } from './order';
import { RECORD_MAPS } from './records';
import { atomType, isShown } from './splice';
import { markerIn } from './stored-marker';
import { CELL } from './table-parts';

// Cheap signs that a change may call for a repair. Of two edits that collide, at least one shows them to the other's device.

const TYPES = [CELL, 'front_matter', 'footnote'];
const WORDS = new RegExp([...Object.values(RECORD_MAPS), ...TYPES, `${MOVE}@`].join('|'));

export function mentionsRepairs(update: Uint8Array): boolean {
  return WORDS.test(new TextDecoder().decode(update));
}

export function mayNeedRepair({
  doc,
  local,
  origin,
  changed,
  beforeState,
  afterState,
}: Y.Transaction): boolean {
  const touches = (kind: keyof typeof RECORD_MAPS): boolean =>
    (changed as Map<unknown, unknown>).has(doc.share.get(RECORD_MAPS[kind]));
  if (local && !(origin instanceof Y.UndoManager)) return touches('copies');
  if (touches('claims') || touches('holes') || touches('copies')) return true;
  return [...afterState].some(([client, clock]) => {
    const [from, structs = []] = [beforeState.get(client) ?? 0, doc.store.clients.get(client)];
    return from < clock && structs.slice(Y.findIndexSS(structs, from)).some(isSign);
  });
}

function isSign(item: Y.Item | Y.GC): boolean {
  if (!(item instanceof Y.Item) || item.parentSub !== null) return false;
  if (item.content instanceof Y.ContentFormat) return item.content.key.startsWith(`${MOVE}@`);
  if (!isShown(item)) return false;
  const marker = markerIn(item);
  if (marker) return TYPES.includes(marker.path[0]?.type === 'footnote' ? 'footnote' : marker.type);
  if (atomType(item) === 'footnote_mark') return true;
  for (let next = item.right; next && !isShown(next) && !opensGap(next); next = next.right)
    if (next.deleted && isInLane(next.id, 'edge')) return true;
  return false;
}
