import { setIfUndefined } from 'lib0/map';
import * as Y from 'yjs';
import { commitsOf } from '../history/commits';
import { draftIn } from '../notebook/branches';
import { within, type Database } from '../storage/database';
import { baseOf, HISTORY, keyOf, MAIN_BRANCH, pathOf } from '../storage/document-key';
import type { Change } from '../storage/facts';
import { Objects } from '../storage/objects';
import { applyUpdates } from '../storage/updates';
import type { BundledHistory } from './bundle/bundle';

/** A notebook's commits, tags and drafts. Checkpoints are each device's own, and stay behind. */
export async function storedHistory(
  database: Database,
  notebook: string,
  unsaved: readonly Change[],
): Promise<BundledHistory> {
  const rows = await database.use((connection) =>
    connection.getAllFromIndex('changes', 'path', within(`${notebook}/`)),
  );
  const docs = new Map<string, Y.Doc>();
  for (const { path, bytes } of [
    ...rows,
    ...unsaved.map(({ document, bytes }) => ({ path: pathOf(document), bytes })),
  ]) {
    const key = keyOf(path);
    const name = `${key.branch}/${key.document}`;
    if (key.notebook !== notebook || (key.branch === MAIN_BRANCH && key.document !== HISTORY)) continue;
    applyUpdates(
      setIfUndefined(docs, name, () => new Y.Doc()),
      [bytes],
    );
  }

  const [documents, objects, seen] = [
    new Map<string, Uint8Array>(),
    new Map<string, Uint8Array>(),
    new Set<string>(),
  ];
  const store = new Objects(database, notebook);
  for (const [path, doc] of docs) {
    const [branch = '', document] = path.split('/');
    const refs = docs.get(`${branch}/${HISTORY}`);
    if (!refs || draftIn(refs).deleted) continue;
    documents.set(path, Y.encodeStateAsUpdate(doc));
    for (const root of document === HISTORY
      ? [baseOf(branch), ...(await commitsOf(doc)).map(({ tree }) => tree)]
      : []) {
      if (await store.has(root))
        for await (const [name, bytes] of store.reachable(root, seen)) objects.set(name, bytes);
    }
  }
  return { documents, objects };
}
