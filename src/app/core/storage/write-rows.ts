import { isFull, type Connection, type Database, type RecordRow } from './database';
import { pathOf } from './document-key';
import type { Change } from './facts';

export interface FileRow {
  readonly key: string;
  readonly blob: Blob;
}

export interface Rows {
  readonly changes?: readonly Change[];
  readonly records?: readonly RecordRow[];
  readonly files?: readonly FileRow[];
}

type Contents = readonly (readonly [key: string, content: Blob | ArrayBuffer])[];

/** A transaction on a dropped connection may neither complete nor fail. */
const WRITE_TIMEOUT_MS = 60_000;

/** Stores all of the rows or none, in one transaction with strict durability. */
export async function writeRows(database: Database, rows: Rows): Promise<void> {
  const { files = [] } = rows;
  const write = (contents: Contents): Promise<void> =>
    database.use((connection) =>
      withTimeout(commit(connection, rows, contents)).catch(async (error: unknown) => {
        if (isFull(error)) await recount(connection);
        throw error;
      }),
    );
  try {
    await write(files.map(({ key, blob }) => [key, blob]));
  } catch (error) {
    if (!files.length || isFull(error)) throw error;
    // WebKit's private mode stores no Blob, but takes the same bytes.
    await write(
      await Promise.all(files.map(async ({ key, blob }) => [key, await blob.arrayBuffer()] as const)),
    );
  }
}

async function commit(
  connection: Connection,
  { changes = [], records = [] }: Rows,
  files: Contents,
): Promise<void> {
  // Only the stores that it needs, so that a large file holds up no text.
  const stores = [
    ...(changes.length ? (['changes', 'documents'] as const) : []),
    ...(files.length ? (['blobs'] as const) : []),
    ...(records.length ? (['records'] as const) : []),
  ];
  if (!stores.length) return;
  const transaction = connection.transaction(stores, 'readwrite', { durability: 'strict' });
  const time = Date.now();
  const fill = async (): Promise<void> => {
    await Promise.all([
      ...records.map(async (row) => transaction.objectStore('records').put(row)),
      ...files.map(async ([key, content]) => transaction.objectStore('blobs').put(content, key)),
      ...changes.map(async ({ document, bytes }) => {
        const path = pathOf(document);
        const last = await transaction.objectStore('changes').add({ path, bytes, time });
        await transaction.objectStore('documents').put({ path, last });
      }),
    ]);
  };
  const filling = fill().catch((error: unknown) => {
    // A request that throws, and so never starts, would leave the others to commit without it.
    if (!transaction.error) abandon(transaction);
    throw error;
  });
  const [filled, done] = await Promise.allSettled([filling, transaction.done]);
  // The transaction's own error names the cause; its requests only say that they were aborted.
  if (filled.status === 'rejected') throw transaction.error ?? filled.reason;
  if (done.status === 'rejected') throw transaction.error ?? done.reason;
}

/**
 * In a private window Chromium can go on counting a write that it refused, and then refuses all others. It counts anew
 * after a transaction that completes, and one that only deletes needs no room.
 */
async function recount(connection: Connection): Promise<void> {
  // The caller reports the refusal either way.
  await withTimeout(connection.delete('records', ['', ''])).catch(() => undefined);
}

function abandon(transaction: { abort(): void }): void {
  try {
    transaction.abort();
  } catch {
    // It has ended already, and the caller reports why.
  }
}

function withTimeout(work: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new Error('The browser’s storage does not answer.')),
      WRITE_TIMEOUT_MS,
    );
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
