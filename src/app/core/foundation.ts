import { combineLatest, distinctUntilChanged, filter, firstValueFrom, map, type Observable } from 'rxjs';
import { Bus } from './bus/bus';
import { LOCAL, type BusEvent } from './bus/events';
import type { Device } from './identity/device';
import { ChangeLog } from './storage/change-log';
import type { Database, RecordRow } from './storage/database';
import { FileStore } from './storage/file-store';
import { Records } from './storage/records';
import { WriteQueue, type SaveState } from './storage/write-queue';

/** What every feature stands on: the bus, the disk that listens to it, and the device's keys. */
export class Foundation {
  readonly bus = new Bus();
  readonly queue: WriteQueue;
  readonly log: ChangeLog;
  readonly records: Records;
  /** `saved` only while every change is on disk and no action is still making one. */
  readonly saveState$: Observable<SaveState>;
  protected readonly files: FileStore;

  constructor(
    readonly database: Database,
    readonly device: Device,
    stored: readonly RecordRow[],
  ) {
    this.queue = new WriteQueue(database);
    this.log = new ChangeLog(this.bus, database, this.queue);
    this.records = new Records(this.bus, this.queue, stored);
    this.files = new FileStore(database);
    this.saveState$ = combineLatest([this.queue.state$, this.bus.running$]).pipe(
      map(([state, running]): SaveState => (running && state.kind === 'saved' ? { kind: 'saving' } : state)),
      distinctUntilChanged((a, b) => a.kind === b.kind),
    );
  }

  /** Resolves once everything is on disk, however many attempts that takes. */
  async saved(): Promise<void> {
    this.queue.flush();
    await firstValueFrom(this.saveState$.pipe(filter(({ kind }) => kind === 'saved')));
  }

  /** Resolves once the actions under way have ended, and their changes are on disk or known not to fit. */
  async settled(): Promise<void> {
    await firstValueFrom(this.bus.running$.pipe(filter((running) => !running)));
    await this.queue.settled();
  }

  /** What a new tab cannot read from the disk yet. */
  protected unsavedEvents(): BusEvent[] {
    const records = this.queue.unsavedRecords.map(({ table, key, value }): BusEvent => ({
      type: 'record',
      table,
      key,
      fields: value,
      afterChanges: true,
      origin: LOCAL,
    }));
    return [...this.queue.unsavedChanges, ...records];
  }
}
