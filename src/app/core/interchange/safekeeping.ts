import type { Observable } from 'rxjs';
import type { Bus } from '../bus/bus';
import type { Records, Table } from '../storage/records';

export interface SafekeepingValues {
  /** When the last backup was made, and when the first change after it was. 0 for never. */
  readonly backedUp: number;
  readonly changedSince: number;
  readonly quietUntil: number;
  /** Where the mirror is kept. */
  readonly folder: FileSystemDirectoryHandle | null;
}

export interface SafekeepingAction {
  readonly type: 'safekeeping.change';
  readonly values: Partial<SafekeepingValues>;
}

declare module '../bus/events' {
  interface Actions {
    safekeeping: SafekeepingAction;
  }
}

const KEY = 'device';

/** What this device knows of its backups. */
export class Safekeeping {
  readonly changes$: Observable<unknown>;
  private readonly table: Table<SafekeepingValues>;

  constructor(bus: Bus, records: Records) {
    this.table = records.table('safekeeping');
    this.changes$ = this.table.rows$;
    bus.handle('safekeeping.change', ({ values }) => this.table.update(KEY, values));
    bus
      .on('change')
      .subscribe(
        () => this.table.get(KEY)?.changedSince || this.table.update(KEY, { changedSince: Date.now() }),
      );
  }

  get values(): SafekeepingValues {
    return { backedUp: 0, changedSince: 0, quietUntil: 0, folder: null, ...this.table.get(KEY) };
  }
}
