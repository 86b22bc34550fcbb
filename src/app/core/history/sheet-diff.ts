import { equalityDeep } from 'lib0/function';
import type * as Y from 'yjs';
import { textNameOf, type Box } from '../canvas/box';
import { Sheet } from '../canvas/sheet';
import type { Stroke } from '../canvas/stroke';
import { documentIn } from '../notebook/page-content';

export type Fate = 'same' | 'added' | 'removed' | 'moved' | 'edited';

export interface Fated<T> {
  readonly item: T;
  readonly fate: Fate;
}

function fates<T extends { id: string }>(
  before: Iterable<T>,
  after: Iterable<T>,
  fateOf: (old: T, now: T) => Fate,
): Fated<T>[] {
  const left = new Map(Array.from(before, (item) => [item.id, item]));
  const present = Array.from(after, (item): Fated<T> => {
    const old = left.get(item.id);
    left.delete(item.id);
    return { item, fate: old ? fateOf(old, item) : 'added' };
  });
  return [...Array.from(left.values(), (item): Fated<T> => ({ item, fate: 'removed' })), ...present];
}

export function sheetDiff(before: Y.Doc, after: Y.Doc): { strokes: Fated<Stroke>[]; boxes: Fated<Box>[] } {
  const [then, now] = [Sheet.of(before), Sheet.of(after)];
  const frameOf = ({ x, y, scale, width, height }: Box): number[] => [x, y, scale, width, height];
  const isEdited = ({ id }: Box): boolean =>
    !documentIn(before, textNameOf(id)).eq(documentIn(after, textNameOf(id)));
  return {
    strokes: fates(then.strokes.values(), now.strokes.values(), (a, b) =>
      a.minX !== b.minX || a.minY !== b.minY || a.width !== b.width
        ? 'moved'
        : a.colour === b.colour
          ? 'same'
          : 'edited',
    ),
    boxes: fates(then.boxes, now.boxes, (a, b) =>
      !equalityDeep(frameOf(a), frameOf(b))
        ? 'moved'
        : isEdited(a) || a.colour !== b.colour
          ? 'edited'
          : 'same',
    ),
  };
}
