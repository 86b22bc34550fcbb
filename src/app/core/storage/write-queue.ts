import { setIfUndefined } from 'lib0/map';
import { BehaviorSubject, filter, firstValueFrom, Subject, type Observable } from 'rxjs';
import { messageOf } from '../bus/bus';
import { isFull, type Database, type RecordRow } from './database';
import { pathOf } from './document-key';
import type { Change } from './facts';
import { writeRows, type FileRow, type Rows } from './write-rows';

export type SaveState =
  | { readonly kind: 'saved' | 'saving' }
  | { readonly kind: 'failing'; readonly full: boolean; readonly cause: string };

export interface SetAside {
  readonly table: string;
  readonly cause: string;
}

interface QueuedRecord {
  readonly lane: string;
  readonly row: RecordRow;
  readonly afterChanges: boolean;
}

const SAVED: SaveState = { kind: 'saved' };
const SAVING: SaveState = { kind: 'saving' };
const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 5000;
/** A record is set aside when it has failed so often while other rows could be written. */
const RECORD_TRIES = 3;
/** Written to learn whether anything can be. */
const PROBE: RecordRow = { table: 'probe', key: 'probe', value: {} };

/**
 * Writes changes and records.
 *
 * - No change leaves the queue before a transaction with strict durability has stored it, so the queue and the
 *   database together always hold everything.
 * - All that is waiting goes in one transaction. If that fails, each document and each record is a lane that is
 *   written by itself. A lane that fails is tried again without end, and holds up no other.
 * - A record that the browser will never take is set aside, and lives on in memory.
 */
export class WriteQueue {
  private changes: Change[] = [];
  private readonly records = new Map<string, QueuedRecord>();
  /** The lanes that wait for the next retry, each with its error. */
  private readonly stuck = new Map<string, unknown>();
  private readonly refusals = new WeakMap<QueuedRecord, number>();
  private readonly stored = new WeakSet<Change>();
  private readonly state = new BehaviorSubject<SaveState>(SAVED);
  private readonly busy = new BehaviorSubject(false);
  private readonly written = new Subject<readonly Change[]>();
  private readonly setAside = new Subject<SetAside>();
  private start: ReturnType<typeof setTimeout> | undefined;
  private retry: ReturnType<typeof setTimeout> | undefined;
  private writing = false;
  private retryDue = false;
  private closed = false;
  private failures = 0;

  readonly state$: Observable<SaveState> = this.state.asObservable();
  readonly written$: Observable<readonly Change[]> = this.written.asObservable();
  readonly setAside$: Observable<SetAside> = this.setAside.asObservable();

  constructor(private readonly database: Database) {}

  get unsavedChanges(): readonly Change[] {
    return this.changes;
  }

  get unsavedRecords(): readonly RecordRow[] {
    return Array.from(this.records.values(), ({ row }) => row);
  }

  addChange(change: Change): void {
    this.changes.push(change);
    this.schedule();
  }

  /** With `afterChanges`, it is not stored while any change is unsaved, because it speaks of them. */
  addRecord(row: RecordRow, afterChanges = false): void {
    const lane = JSON.stringify([row.table, row.key]);
    this.records.set(lane, { lane, row, afterChanges });
    this.stuck.delete(lane);
    this.schedule();
  }

  /** Stores all of these or, throwing, none. The changes are then to be put on the bus, and are not written again. */
  async storeWhole(changes: readonly Change[], files: readonly FileRow[]): Promise<void> {
    await writeRows(this.database, { changes, files });
    for (const change of changes) this.stored.add(change);
  }

  /** Gives up the changes to documents that are being removed from the disk. */
  discard(isGone: (path: string) => boolean): void {
    this.changes = this.changes.filter(({ document }) => !isGone(pathOf(document)));
    for (const lane of this.stuck.keys()) if (isGone(lane)) this.stuck.delete(lane);
    this.publish();
    this.flush();
  }

  /** Starts to write now, without waiting for the next turn or the next retry. */
  flush(): void {
    this.retry = void clearTimeout(this.retry);
    this.retryDue = this.stuck.size > 0;
    void this.run();
  }

  /** Resolves once all that is waiting has been stored, or has been tried and is stuck. */
  async settled(): Promise<void> {
    await firstValueFrom(this.busy.pipe(filter((busy) => !busy)));
  }

  /** What is still waiting is never written. */
  close(): void {
    this.closed = true;
  }

  private schedule(): void {
    if (this.state.value === SAVED) this.state.next(SAVING);
    if (!this.busy.value) this.busy.next(true);
    // After the current task, so that a keystroke does not pay for it and one action is one transaction.
    if (!this.writing) this.start ??= setTimeout(() => void this.run());
  }

  private async run(): Promise<void> {
    this.start = void clearTimeout(this.start);
    if (this.writing) return;
    this.writing = true;
    while (!this.closed) {
      const changes = this.changes.filter(({ document }) => !this.stuck.has(pathOf(document)));
      const behind = changes.length < this.changes.length;
      const records = [...this.records.values()].filter(
        ({ lane, afterChanges }) => !this.stuck.has(lane) && !(afterChanges && behind),
      );
      if (changes.length || records.length) {
        await this.write(changes, records).catch((error) => this.writeApart(changes, records, error));
        this.publish();
      } else if (this.retryDue) {
        this.retryDue = false;
        this.stuck.clear();
      } else break;
    }
    this.writing = false;
    if (!this.stuck.size) this.failures = 0;
    // One that is already set stays, or a steady flow of other writes would put it off for ever.
    else if (!this.closed)
      this.retry ??= setTimeout(
        () => this.flush(),
        Math.min(LAST_RETRY_MS, FIRST_RETRY_MS * 2 ** this.failures++),
      );
    this.busy.next(false);
  }

  private publish(): void {
    const [error] = this.stuck.values();
    if (this.stuck.size) this.state.next({ kind: 'failing', full: isFull(error), cause: messageOf(error) });
    else this.state.next(this.changes.length || this.records.size ? SAVING : SAVED);
  }

  private async write(changes: readonly Change[], records: readonly QueuedRecord[]): Promise<void> {
    const rows: Rows = {
      changes: changes.filter((change) => !this.stored.has(change)),
      records: records.map(({ row }) => row),
    };
    await writeRows(this.database, rows);
    const done = new Set(changes);
    this.changes = this.changes.filter((change) => !done.has(change));
    records.forEach((record) => this.remove(record));
    this.written.next(changes);
  }

  /** Records go first, since one may withdraw a claim that the changes make untrue. */
  private async writeApart(
    changes: readonly Change[],
    records: readonly QueuedRecord[],
    cause: unknown,
  ): Promise<void> {
    const documents = new Map<string, Change[]>();
    for (const change of changes)
      setIfUndefined(documents, pathOf(change.document), (): Change[] => []).push(change);
    const takesRecords = await writeRows(this.database, { records: [PROBE] }).then(
      () => true,
      () => false,
    );
    const writeRecords = async (late: boolean): Promise<void> => {
      for (const record of records.filter(({ afterChanges }) => afterChanges === late)) {
        if (takesRecords) await this.write([], [record]).catch((error) => this.refuse(record, error));
        else this.stuck.set(record.lane, cause);
      }
    };
    await writeRecords(false);
    let failed = false;
    for (const [lane, own] of documents) {
      // Where nothing at all can be written, one more failure says it for a thousand pages.
      if (failed && !takesRecords) this.stuck.set(lane, cause);
      else await this.write(own, []).catch((error) => ((failed = true), this.stuck.set(lane, error)));
    }
    if (!failed) await writeRecords(true);
  }

  private refuse(record: QueuedRecord, error: unknown): void {
    const tries = (this.refusals.get(record) ?? 0) + Number(!isFull(error));
    const hopeless = error instanceof DOMException && /^Data(Clone)?Error$/.test(error.name);
    this.refusals.set(record, tries);
    if (!hopeless && tries < RECORD_TRIES) return void this.stuck.set(record.lane, error);
    this.remove(record);
    this.setAside.next({ table: record.row.table, cause: messageOf(error) });
  }

  /** Unless a later value has taken its place. */
  private remove(record: QueuedRecord): void {
    if (this.records.get(record.lane) === record) this.records.delete(record.lane);
  }
}
