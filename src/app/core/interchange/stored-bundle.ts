import * as Y from 'yjs';
import type { NotebookEntry } from '../notebook/library';
import { within, type Database, type StoredFile } from '../storage/database';
import { HISTORY, keyOf, MAIN_BRANCH } from '../storage/document-key';
import type { Change } from '../storage/facts';
import { blobOf } from '../storage/file-store';
import { applyUpdates } from '../storage/updates';
import type { Bundle } from './bundle/bundle';

/** A notebook as it is in the database, with the changes that are still on their way there. */
export async function storedBundle(
  database: Database,
  { id, name, origin }: NotebookEntry,
  unsaved: readonly Change[],
): Promise<Bundle> {
  const [rows, keys, blobs] = await database.use((connection) => {
    const transaction = connection.transaction(['changes', 'blobs']);
    const files = transaction.objectStore('blobs');
    return Promise.all([
      transaction
        .objectStore('changes')
        .index('path')
        .getAll(within(`${id}/${MAIN_BRANCH}/`)),
      files.getAllKeys(within(`${id}/`)),
      files.getAll(within(`${id}/`)),
    ]);
  });
  const updates = new Map<string, Uint8Array[]>();
  for (const { document: key, bytes } of [
    ...rows.map(({ path, bytes }) => ({ document: keyOf(path), bytes })),
    ...unsaved,
  ]) {
    if (
      key.notebook === id &&
      key.branch === MAIN_BRANCH &&
      key.document !== HISTORY &&
      !updates.get(key.document)?.push(bytes)
    )
      updates.set(key.document, [bytes]);
  }
  const documents = new Map<string, Uint8Array>();
  for (const [document, all] of updates) {
    // Through a document, so that deleted text is not carried along.
    const doc = new Y.Doc();
    applyUpdates(doc, all);
    documents.set(document, Y.encodeStateAsUpdate(doc));
  }
  return {
    origin: origin ?? id,
    name,
    documents,
    blobs: new Map(keys.map((key, index) => [key.slice(id.length + 1), blobOf(blobs[index] as StoredFile)])),
  };
}
