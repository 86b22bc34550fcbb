import * as Y from 'yjs';
import { matchesOf } from '../markdown/text-mapping';
import { departuresIn, hasUnseen, isMove, marksOf } from '../notebook/departures';
import { Outline } from '../notebook/outline';
import { restoresOf } from '../notebook/restores';
import type { KeyedRow } from '../storage/compaction';
import { applyUpdates } from '../storage/updates';
import { hasRivals, holdsValue } from '../text/flat/claims';
import { recordsOf } from '../text/flat/records';
import { isAttribute } from '../text/flat/stored-marker';
import { forbidFormatRepairs } from '../text/flat/stored-text';
import { linksHiddenBy, markValueOf } from '../text/flat/switches';
import { isFields } from '../text/flat/tokens';

/** A point in the log at which a version is to be kept: just before a row. */
export interface Moment {
  readonly row: KeyedRow;
  /** The key of its document's row before that. */
  readonly after: number;
  readonly cause: 'deletion' | 'erasure';
  /** The erasures that this row is part of. With the cause `deletion`, the page held edits that they had not seen. */
  readonly departures: readonly string[];
}

/** In characters. A deletion is large from here on, and from `SMALLEST` on if it takes half of a text or of the ink. */
const [LARGE, SMALLEST] = [20, 3];
/** What an entry of these maps counts as. */
const WEIGHTS = { ink: 4, boxes: LARGE, comments: LARGE };

interface Effect {
  /** By the text or map that held it. */
  readonly removed: Map<Y.AbstractType<unknown>, number>;
  readonly added: Map<Y.AbstractType<unknown>, number>;
  readonly removedNodes: string[];
  readonly before: Map<number, number>;
  readonly claimed: boolean;
}

/**
 * Plays a document's rows one by one, and finds the large deletions. Deletions with no insertion between them count
 * together, as a key that is held down makes them. Deleting forever is an erasure and no such deletion, unless it crossed an edit.
 */
export function momentsIn(start: readonly Uint8Array[], rows: readonly KeyedRow[]): Moment[] {
  const doc = new Y.Doc();
  forbidFormatRepairs(doc);
  applyUpdates(doc, start);
  const moments: Moment[] = [];
  let run: { moment: Moment; removed: Effect['removed'] } | null = null;
  let unrepaired = hasRivals(doc);
  for (const [index, row] of rows.entries()) {
    const [marks, after] = [new Set(marksOf(doc).keys()), rows[index - 1]?.key ?? 0];
    const restore = restoresOf(doc).get('last');
    const { removed, added, removedNodes, before, claimed } = effectOf(doc, row.bytes);
    // The value that was here alone may be about to lose.
    if (claimed && !unrepaired && hasRivals(doc, holdsValue))
      moments.push({ row, after, cause: 'deletion', departures: [] });
    const departures = [...marksOf(doc)].flatMap(([id, seen]) =>
      seen && !marks.has(id) && !isMove(id) ? id : [],
    );
    // Just before a repair the page holds both sides, as nobody wrote it.
    const wasUnrepaired = unrepaired;
    if (claimed) unrepaired = hasRivals(doc);
    if (removedNodes.length) {
      const known = departuresIn(Outline.of(doc));
      const ids = new Set(removedNodes.flatMap((id) => known.get(id)?.id ?? []));
      moments.push({ row, after, cause: 'erasure', departures: [...ids] });
    }
    if (departures.length && removed.size) {
      moments.push({ row, after, cause: hasUnseen(doc, before) ? 'deletion' : 'erasure', departures });
      run = null;
      continue;
    }
    if (removed.size && (unrepaired || !wasUnrepaired)) {
      run ??= { moment: { row, after, cause: 'deletion', departures: [] }, removed: new Map() };
      for (const [type, weight] of removed) add(run.removed, type, weight);
      const large = restoresOf(doc).get('last') !== restore || isLarge(run.removed, added);
      if (large && !moments.includes(run.moment) && moments.at(-1)?.row !== run.moment.row)
        moments.push(run.moment);
    }
    if (added.size) run = null;
  }
  return moments;
}

function isLarge(removed: Effect['removed'], added: Effect['added']): boolean {
  const left = (type: Y.AbstractType<unknown>): number =>
    (type instanceof Y.Map ? type.size * WEIGHTS.ink : type._length - 1) - (added.get(type) ?? 0);
  return (
    [...removed.values()].reduce((sum, weight) => sum + weight, 0) >= LARGE ||
    [...removed].some(([type, weight]) => weight >= SMALLEST && weight >= left(type))
  );
}

function effectOf(doc: Y.Doc, update: Uint8Array): Effect {
  const effect = {
    removed: new Map(),
    added: new Map(),
    removedNodes: [] as string[],
    before: new Map(),
    claimed: false,
  };
  const strings = new Map([effect.removed, effect.added].map((side) => [side, [] as string[]]));
  const maps = new Map<unknown, number>(
    Object.entries(WEIGHTS).map(([name, weight]) => [doc.getMap(name), weight]),
  );
  const nodes = doc.getMap('nodes');
  const weigh = (struct: Y.Item | Y.GC, into: Effect['removed']): void => {
    if (!(struct instanceof Y.Item) || !(struct.parent instanceof Y.AbstractType)) return;
    const { content, parent } = struct;
    // What lay inside something that is deleted is weighed as that thing, unless that is a title that was replaced.
    const holder = parent._item?.parentSub === 'title' ? parent.parent?._item : parent._item;
    if (holder?.deleted) return;
    effect.claimed ||= parent === recordsOf(doc, 'claims');
    if (content instanceof Y.ContentString) strings.get(into)?.push(content.str);
    if (content instanceof Y.ContentString) add(into, parent, content.str.length);
    else if (content instanceof Y.ContentFormat)
      addLink(into, parent, markValueOf(content.key, content.value));
    else if (content instanceof Y.ContentEmbed) add(into, parent, LARGE);
    else if (isAttribute(struct) && parent.parent) addText(into, parent.parent, content.getContent());
    else if (maps.has(parent) && !(content instanceof Y.ContentDeleted))
      add(into, parent, maps.get(parent) ?? 0);
  };
  const look = (transaction: Y.Transaction): void => {
    const { beforeState, afterState, deleteSet } = transaction;
    effect.before = beforeState;
    Y.iterateDeletedStructs(transaction, deleteSet, (struct) => {
      if (struct.id.clock >= (beforeState.get(struct.id.client) ?? 0)) return;
      const id = struct instanceof Y.Item && struct.parent === nodes ? struct.parentSub : null;
      if (id && !nodes.has(id)) effect.removedNodes.push(id);
      weigh(struct, effect.removed);
    });
    for (const [client, clock] of afterState) {
      const [from, structs = []] = [beforeState.get(client) ?? 0, doc.store.clients.get(client)];
      if (from < clock)
        for (const struct of structs.slice(Y.findIndexSS(structs, from))) {
          weigh(struct, effect.added);
          for (const link of linksHiddenBy(struct))
            addLink(effect.removed, (struct as Y.Item).parent as Y.AbstractType<unknown>, link);
        }
    }
  };
  doc.once('afterTransaction', look);
  applyUpdates(doc, [update]);
  // Each key in a form writes its property's whole line again.
  if (effect.claimed && effect.removed.size === 1 && effect.added.size === 1) {
    const [old = '', now = ''] = [...strings.values()].map((each) => each.join(''));
    const kept = matchesOf(old, now, true).reduce((sum, { length }) => sum + length, 0);
    for (const side of strings.keys()) for (const type of side.keys()) add(side, type, -kept);
  }
  return effect;
}

function addLink(sums: Effect['removed'], type: Y.AbstractType<unknown>, link: unknown): void {
  if (isFields(link)) addText(sums, type, [link['href'], link['title']]);
}

function addText(sums: Effect['removed'], type: Y.AbstractType<unknown>, values: readonly unknown[]): void {
  for (const value of values) if (typeof value === 'string') add(sums, type, value.length);
}

function add<Key>(sums: Map<Key, number>, key: Key, weight: number): void {
  sums.set(key, (sums.get(key) ?? 0) + weight);
}
