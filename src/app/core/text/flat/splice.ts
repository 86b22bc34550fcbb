import * as Y from 'yjs';
import type { Range } from './ranges';
import type { Switches } from './switches';
import type { Marker } from './tokens';

/** An item that an edit deleted or inserted, as it was then. */
export interface Part {
  readonly item: Y.Item;
  readonly range: Range;
  /** An atom is U+FFFC, and a marker has none. */
  readonly text: string;
  readonly marker?: Marker;
  readonly switches: Switches;
}

/** What an edit did in one place. */
export interface Splice {
  /** What is shown before it. */
  readonly left: Y.ID | undefined;
  readonly deleted: Part[];
  readonly inserted: Part[];
}

export function partOf(item: Y.Item, switches: Switches, marker?: Marker): Part {
  const { id, length, content } = item;
  const text = content instanceof Y.ContentString ? content.str : marker ? '' : '\ufffc';
  return { item, range: [id.client, id.clock, length], text, marker, switches };
}

export const isShown = (item: Y.Item): boolean => item.countable && !item.deleted;
export const isMarker = (item: Y.Item | null): boolean => item?.content instanceof Y.ContentType;

export function atomType(item: Y.Item): unknown {
  return item.content instanceof Y.ContentEmbed && (item.content.embed as { type?: unknown } | null)?.type;
}
