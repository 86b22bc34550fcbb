import * as Y from 'yjs';

/**
 * What is in the app's database, read with none of the app's code. The page has only to be on the app's
 * origin. The connection stays open, so that the browser does not read its files anew before the app has started.
 */
export async function storedIn(page) {
  const { changes, records } = await page.evaluate(async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const db = await done(indexedDB.open('twinleaf'));
    const [changes, records] = await Promise.all(
      ['changes', 'records'].map((name) => done(db.transaction(name).objectStore(name).getAll())),
    );
    return {
      changes: changes.map(({ path, bytes }) => [path, bytes.toBase64()]),
      records: records.filter(({ table }) => table === 'notebooks'),
    };
  });
  const notebooks = records.map(({ value: { id, name } }) => ({
    name,
    documents: new Set(changes.map(([path]) => path).filter((path) => path.startsWith(id))).size,
  }));
  const textOf = (document) => {
    const doc = new Y.Doc();
    for (const [path, bytes] of changes)
      if (path.endsWith(document)) Y.applyUpdate(doc, Buffer.from(bytes, 'base64'));
    return doc.getText('text').toString();
  };
  return { notebooks, textOf };
}

/** The texts of the whole files on someone's disk. */
export const filesStoredIn = (page) =>
  page.evaluate(async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open('twinleaf'));
    const blobs = await done(database.transaction('blobs').objectStore('blobs').getAll());
    database.close();
    return Promise.all(blobs.map((blob) => new Response(blob).text()));
  });
