import * as Y from 'yjs';
import { departuresIn } from '../notebook/departures';
import { importedChange } from '../notebook/open-document';
import { Outline } from '../notebook/outline';
import type { KeyedRow } from '../storage/compaction';
import { hasVersions, OUTLINE, type DocumentKey, type Scope } from '../storage/document-key';
import type { TreeEntry } from '../storage/tree';
import { applyUpdates } from '../storage/updates';
import { momentsIn, type Moment } from './deletions';
import { undeletion } from './undelete';
import type { Versions } from './versions';

// The log holds every change as it was made, until it is compacted, and nothing is compacted before it has been
// reviewed. So the version before a deletion can be made afterwards, whoever deleted, however, and whatever crashed.

const REASONS = { deletion: 'Before a large deletion', erasure: 'Before pages were deleted forever' };

const bytesOf = (rows: readonly KeyedRow[]): Uint8Array[] => rows.map(({ bytes }) => bytes);

/** Keeps a version before each large deletion that is new in a branch's log. Gives the key that it has read up to. */
export async function review(versions: Versions, scope: Scope): Promise<number> {
  const { log } = versions.context;
  await log.settled();
  const { reviewed } = versions.positionOf(scope);
  const { documents, seen: upTo } = await log.changedSince(scope, reviewed);
  const moments: Moment[] = [];
  for (const document of documents.filter(hasVersions))
    moments.push(...(await reviewDocument(versions, { ...scope, document }, reviewed, upTo)));

  const own = moments.some(({ departures }) => departures.length) ? await ownDepartures(versions, scope) : [];
  let last: Moment | undefined;
  for (const moment of moments.sort((a, b) => a.row.key - b.row.key)) {
    const { checkpoints } = versions.positionOf(scope);
    const covers = (ids: readonly string[] = []): boolean => moment.departures.some((id) => ids.includes(id));
    // An erasure arrives in several rows, and only the version before the first has all of it. Its maker keeps none.
    const first = checkpoints.findIndex(({ departures }) => covers(departures));
    if (moment.cause === 'erasure' && (first >= 0 || covers(own))) continue;
    if (first >= 0)
      versions.move(scope, {
        checkpoints: checkpoints.map((each, at) => (at === first ? { ...each, lasting: true } : each)),
      });
    // One version serves every document that did not change between the two moments.
    const served =
      last?.cause === 'deletion' && moment.after < last.row.key && (first >= 0 || !moment.departures.length);
    if (!served) await keepBefore(versions, scope, (last = moment));
  }
  versions.move(scope, { reviewed: upTo });
  return upTo;
}

async function ownDepartures({ context }: Versions, scope: Scope): Promise<string[]> {
  const departures = await context.log.read({ ...scope, document: OUTLINE }, (doc) =>
    departuresIn(Outline.of(doc)),
  );
  return [...departures.values()].flatMap(({ id, device }) => (device === context.device.id ? id : []));
}

async function reviewDocument(
  { context }: Versions,
  key: DocumentKey,
  reviewed: number,
  upTo: number,
): Promise<Moment[]> {
  const { base, rows } = await context.log.stepsOf(key);
  const start = [...base, ...bytesOf(rows.filter((row) => row.key <= reviewed))];
  const fresh = rows.filter((row) => row.key > reviewed && row.key <= upTo);
  if (start.length + fresh.length < 2 || !fresh.length) return [];
  const moments = momentsIn(start, fresh);
  for (const { row, cause, departures } of context.documents.mayEdit(key) ? moments : []) {
    const [departure] = cause === 'deletion' ? departures.toSorted() : [];
    const at = rows.indexOf(row);
    const update =
      departure &&
      undeletion(departure, [...base, ...bytesOf(rows.slice(0, at))], row.bytes, bytesOf(rows.slice(at + 1)));
    if (update) context.bus.dispatch(importedChange(key, update));
  }
  return moments;
}

/** The whole branch as it was just before a row. */
async function keepBefore(
  versions: Versions,
  scope: Scope,
  { row, cause, departures }: Moment,
): Promise<void> {
  const { log } = versions.context;
  const position = versions.positionOf(scope);
  const before = versions.tree(scope.notebook, position.tree);
  const { documents } = await log.changedSince(scope, Math.min(position.seen, row.key - 1));
  const entries = new Map<string, TreeEntry>();
  for (const document of documents.filter(hasVersions)) {
    const { base, rows } = await log.stepsOf({ ...scope, document });
    const updates = [...base, ...bytesOf(rows.filter(({ key }) => key < row.key))];
    if (!updates.length) continue;
    const doc = new Y.Doc();
    applyUpdates(doc, updates);
    entries.set(document, await before.entryFor(document, doc));
  }
  const tree = await before.with(entries);
  await tree.objects.save();
  versions.move(scope, { tree: tree.name, seen: row.key - 1 });
  versions.addCheckpoint(scope, {
    tree: tree.name,
    time: row.time ?? Date.now(),
    reason: REASONS[cause],
    ...(cause === 'deletion' && { lasting: true }),
    ...(departures.length && { departures }),
  });
}
