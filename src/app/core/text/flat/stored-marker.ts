import { equalityDeep } from 'lib0/function';
import type * as Y from 'yjs';
import { isFields, PARAGRAPH, type Marker, type StoredElement } from './tokens';

// A marker is a Y.Map, and Yjs merges maps key by key. So the type, each attribute and the nesting have
// keys of their own: a heading made by one person and a quote made by another both hold.

const TYPE = 'type';
const NEST = 'nest';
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
  const { path, opens } = isFields(nest) ? nest : { path: [], opens: 0 };
  const attrs = [...map.entries()]
    .filter(([key]) => key.startsWith(ATTRIBUTE))
    .map(([key, value]): [string, unknown] => [key.slice(ATTRIBUTE.length), value]);
  return {
    type: typeof type === 'string' ? type : PARAGRAPH.type,
    attrs: Object.fromEntries(attrs),
    path: Array.isArray(path) ? path.map(readElement) : [],
    opens: typeof opens === 'number' ? opens : 0,
  };
}

/** The keys and values that store a marker. A plain top-level paragraph needs none. */
export function markerEntries({ type, attrs, path, opens }: Marker): Map<string, unknown> {
  const entries = new Map(Object.entries(attrs).map(([key, value]) => [ATTRIBUTE + key, value]));
  if (type !== PARAGRAPH.type) entries.set(TYPE, type);
  if (path.length) entries.set(NEST, { path, opens });
  return entries;
}

/** Writes only the keys that differ, and leaves alone those that this version does not know. */
export function updateMarker(map: Y.Map<unknown>, marker: Marker): void {
  const wanted = markerEntries(marker);
  for (const key of markerEntries(readMarker(map)).keys()) {
    if (!wanted.has(key)) map.delete(key);
  }
  for (const [key, value] of wanted) {
    if (!equalityDeep(map.get(key), value)) map.set(key, value);
  }
}
