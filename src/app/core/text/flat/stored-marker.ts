import { equalityDeep } from 'lib0/function';
import * as Y from 'yjs';
import { uniqueKey } from './claims';
import { inLane, isYielding } from './lanes';
import { nameOf } from './ranges';
import { recordsOf } from './records';
import { containerKind, isFields, NO_FIELDS, PARAGRAPH, type Marker, type StoredElement } from './tokens';

// A marker is a Y.Map, and Yjs merges maps key by key. So the type, each attribute and the nesting have
// keys of their own: a heading made by one person and a quote made by another both hold.
//
// The nesting also repeats what is said elsewhere, since release 1 reads nothing else: whether the block's own item is
// ticked, and what the containers are like that began at an earlier block. A change to only those yields to any other.

const TYPE = 'type';
const NEST = 'nest';
const TASK = 'task';
/** An item's first box. It has a key of its own, which cannot replace the tick of someone who gave it one too. */
const BOX = 'box';
const ATTRIBUTE = 'attr:';

export function readElement(value: unknown): StoredElement {
  if (!isFields(value) || typeof value['type'] !== 'string') return { type: 'unknown' };
  return isFields(value['attrs']) ? { type: value['type'], attrs: value['attrs'] } : { type: value['type'] };
}

/** Whether an item holds one of a marker's attributes. */
export function isAttribute({ parentSub }: Y.Item): boolean {
  return !!parentSub?.startsWith(ATTRIBUTE);
}

export function readMarker(map: Y.Map<unknown>): Marker {
  if (!map._map.size) return PARAGRAPH;
  const type = map.get(TYPE);
  const nest = map.get(NEST);
  const { path, opens } = isFields(nest) ? nest : NO_FIELDS;
  const attrs = [...map.entries()]
    .filter(([key]) => key.startsWith(ATTRIBUTE))
    .map(([key, value]): [string, unknown] => [key.slice(ATTRIBUTE.length), value]);
  const marker = {
    type: typeof type === 'string' ? type : PARAGRAPH.type,
    attrs: Object.fromEntries(attrs),
    path: Array.isArray(path) ? path.map(readElement) : [],
    opens: typeof opens === 'number' ? opens : 0,
  };
  const entry = map._map.get(NEST);
  // Release 1 ticks a task in the nesting alone.
  return entry && (map.has(TASK) || map.has(BOX)) && !mayBeOfRelease1(entry)
    ? withTask(marker, taskIn(map, marker))
    : marker;
}

function taskIn(map: Y.Map<unknown>, marker: Marker): unknown {
  return map.has(TASK) ? map.get(TASK) : map.has(BOX) ? false : taskOf(marker);
}

export function markerIn({ content }: Y.Item): Marker | undefined {
  return content instanceof Y.ContentType && content.type instanceof Y.Map
    ? readMarker(content.type)
    : undefined;
}

function mayBeOfRelease1({ id, content }: Y.Item): boolean {
  const [nest]: unknown[] = content.getContent();
  return isYielding(id) && !(isFields(nest) && nest['split']);
}

/** The last write to an entry's key that was more than a repetition. */
export function lastRealChange(entry: Y.Item): Y.Item {
  if (entry.parentSub !== NEST || entry.deleted || mayBeOfRelease1(entry)) return entry;
  while (isYielding(entry.id) && entry.left) entry = entry.left;
  return entry;
}

/** In the path, of the innermost item that begins at this block. -1 if none does. */
function itemIndex({ path, opens }: Marker): number {
  const index = path.findLastIndex(({ type }) => type === 'item');
  return index >= path.length - opens ? index : -1;
}

export function taskOf(marker: Marker): unknown {
  return marker.path[itemIndex(marker)]?.attrs?.['checked'] ?? null;
}

export function withTask(marker: Marker, checked: unknown): Marker {
  const index = itemIndex(marker);
  if (index < 0) return marker;
  const others = Object.entries(marker.path[index]?.attrs ?? NO_FIELDS).filter(([key]) => key !== 'checked');
  const attrs = checked === null ? others : [...others, ['checked', checked]];
  const item = attrs.length ? { type: 'item', attrs: Object.fromEntries(attrs) } : { type: 'item' };
  return { ...marker, path: marker.path.with(index, item) };
}

/** The nesting, without what it only repeats. */
function ownNesting(marker: Marker): unknown[] {
  const { path, opens } = withTask(marker, null);
  return path.map((element, depth) => (depth >= path.length - opens ? element : containerKind(element.type)));
}

/** The keys and values that store a marker. A plain top-level paragraph needs none. */
export function markerEntries({ type, attrs, path, opens }: Marker): Map<string, unknown> {
  const entries = new Map(Object.entries(attrs).map(([key, value]) => [ATTRIBUTE + key, value]));
  if (type !== PARAGRAPH.type) entries.set(TYPE, type);
  if (path.length) entries.set(NEST, { path, opens });
  return entries;
}

/** Writes only the keys that differ, and leaves alone those that this version does not know. */
export function updateMarker(doc: Y.Doc, map: Y.Map<unknown>, marker: Marker): void {
  const old = readMarker(map);
  const [before, wanted] = [markerEntries(old), markerEntries(marker)];
  for (const key of before.keys()) if (!wanted.has(key)) map.delete(key);
  for (const [key, value] of wanted)
    if (key !== NEST && !equalityDeep(map.get(key), value)) map.set(key, value);
  if (!wanted.has(NEST) || equalityDeep(before.get(NEST), wanted.get(NEST))) return;

  const { path, opens } = marker;
  const lane = equalityDeep(ownNesting(old), ownNesting(marker)) ? 'yielding' : 'ordinary';
  inLane(doc, lane, () => map.set(NEST, { path, opens, split: true }));
  if (itemIndex(marker) < 0 || taskOf(marker) === taskIn(map, old)) return;
  if (!map.has(TASK) && taskIn(map, old) === null && taskOf(marker) === false) map.set(BOX, true);
  else map.set(TASK, taskOf(marker));
  // Said again outside the marker, which someone may be cutting, to paste it elsewhere.
  recordsOf(doc, 'ticks').set(nameOf((map._item as Y.Item).id), [uniqueKey(doc), taskOf(marker)]);
}
