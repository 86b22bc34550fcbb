import { BehaviorSubject, Subject, type Observable } from 'rxjs';
import { messageOf } from '../bus/bus';
import type { Change } from '../bus/events';
import type { Connection, Database, RecordRow } from './database';
import { pathOf } from './document-key';

export type SaveState =
  | { readonly kind: 'saved' | 'saving' }
  | { readonly kind: 'failing'; readonly full: boolean; readonly cause: string };

export interface BlobRow {
  readonly key: string;
  readonly blob: Blob;
}

const SAVED: SaveState = { kind: 'saved' };
const SAVING: SaveState = { kind: 'saving' };
const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 5000;
/** A transaction on a dropped connection may neither complete nor fail. */
const WRITE_TIMEOUT_MS = 60_000;

/**
 * Writes changes, records and attachments, one transaction at a time. Nothing leaves the queue before a transaction with
 * strict durability has completed, so the queue and the database together always hold everything.
 */
export class WriteQueue {
  private changes: Change[] = [];
  private records: RecordRow[] = [];
  private blobs: BlobRow[] = [];
  private readonly state = new BehaviorSubject<SaveState>(SAVED);
  private readonly written = new Subject<readonly Change[]>();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private writing = false;
  private failures = 0;

  readonly state$: Observable<SaveState> = this.state.asObservable();
  readonly written$: Observable<readonly Change[]> = this.written.asObservable();

  constructor(private readonly database: Database) {}

  get unsavedChanges(): readonly Change[] {
    return this.changes;
  }

  get unsavedRecords(): readonly RecordRow[] {
    return this.records;
  }

  get unsavedBlobs(): readonly BlobRow[] {
    return this.blobs;
  }

  private get isEmpty(): boolean {
    return !this.changes.length && !this.records.length && !this.blobs.length;
  }

  addBlob(row: BlobRow): void {
    this.blobs.push(row);
    this.schedule();
  }

  addChange(change: Change): void {
    this.changes.push(change);
    this.schedule();
  }

  addRecord(row: RecordRow): void {
    this.records.push(row);
    this.schedule();
  }

  /** Starts to write now, without waiting for the next turn or the next retry. */
  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.writing && !this.isEmpty) void this.write();
  }

  private schedule(): void {
    if (this.state.value === SAVED) this.state.next(SAVING);
    // After the current task, so that a keystroke does not pay for it and one action is one transaction.
    if (!this.writing) this.timer ??= setTimeout(() => this.flush());
  }

  private async write(): Promise<void> {
    const changes = [...this.changes];
    const records = [...this.records];
    const blobs = [...this.blobs];
    this.writing = true;
    try {
      await this.database.use((connection) => withTimeout(commit(connection, changes, records, blobs)));
    } catch (error) {
      // Everything is still in the queue, and the state tells the user.
      const full = error instanceof DOMException && error.name === 'QuotaExceededError';
      this.timer = setTimeout(
        () => this.flush(),
        Math.min(LAST_RETRY_MS, FIRST_RETRY_MS * 2 ** this.failures++),
      );
      this.state.next({ kind: 'failing', full, cause: messageOf(error) });
      return;
    } finally {
      this.writing = false;
    }
    this.failures = 0;
    this.changes = this.changes.slice(changes.length);
    this.records = this.records.slice(records.length);
    this.blobs = this.blobs.slice(blobs.length);
    this.state.next(this.isEmpty ? SAVED : SAVING);
    this.flush();
    this.written.next(changes);
  }
}

async function commit(
  connection: Connection,
  changes: readonly Change[],
  records: readonly RecordRow[],
  blobs: readonly BlobRow[],
): Promise<void> {
  const transaction = connection.transaction(['changes', 'documents', 'records', 'blobs'], 'readwrite', {
    durability: 'strict',
  });
  const fill = async (): Promise<void> => {
    await Promise.all([
      ...records.map(async (row) => transaction.objectStore('records').put(row)),
      ...blobs.map(async ({ key, blob }) => transaction.objectStore('blobs').put(blob, key)),
      ...changes.map(async ({ document, bytes }) => {
        const path = pathOf(document);
        const last = await transaction.objectStore('changes').add({ path, bytes });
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
