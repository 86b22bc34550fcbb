import { BehaviorSubject, map, type Observable } from 'rxjs';
import type { Bus } from '../bus/bus';
import { LOCAL } from '../bus/events';
import type { RecordRow } from './database';
import type { RecordChange } from './facts';
import type { WriteQueue } from './write-queue';

/** Small values by key, all held in memory. */
export interface Table<Row> {
  /** Emits at once, and after every change. */
  readonly rows$: Observable<Row[]>;
  get(key: string): Row | undefined;
  all(): Row[];
  keys(): string[];
  /** Sets the given fields and keeps the rest, also those that only a newer version knows. */
  update(key: string, fields: Partial<Row>): void;
}

/** What belongs to this device and not to a document: settings, contacts, grants, the list of notebooks. */
export class Records {
  private readonly tables = new Map<string, BehaviorSubject<Map<string, object>>>();

  constructor(
    private readonly bus: Bus,
    private readonly queue: WriteQueue,
    stored: readonly RecordRow[],
  ) {
    // A row that the browser cannot read back comes as null.
    for (const { table, key, value } of stored.filter(Boolean))
      if (value && typeof value === 'object') this.rowsOf(table).value.set(key, value);
    const reported = new Set<string>();
    queue.setAside$.subscribe(({ table, cause }) => {
      if (!reported.has(table))
        bus.report(
          `This browser cannot store an entry of Twinleaf’s list “${table}”, so it lasts only until this tab is closed. Your pages go on being saved. The browser reports: “${cause}”`,
        );
      reported.add(table);
    });
    bus.on('record').subscribe((change) => {
      if (change.origin.kind !== 'local') this.apply(change);
      const rows = this.rowsOf(change.table);
      rows.next(rows.value);
    });
  }

  /** With `afterChanges`, its rows reach the disk no sooner than the changes that were made before them. */
  table<Row extends object>(name: string, { afterChanges = false } = {}): Table<Row> {
    const rows = this.rowsOf(name);
    const all = (): Row[] => [...rows.value.values()] as Row[];
    return {
      rows$: rows.pipe(map(all)),
      all,
      keys: () => [...rows.value.keys()],
      get: (key) => rows.value.get(key) as Row | undefined,
      update: (key, fields) => {
        const change: RecordChange = {
          type: 'record',
          table: name,
          key,
          fields,
          afterChanges,
          origin: LOCAL,
        };
        // Before the event is delivered, so that a handler can read what it has just written.
        this.apply(change);
        this.bus.dispatch(change);
      },
    };
  }

  private apply({ table, key, fields, afterChanges }: RecordChange): void {
    const rows = this.rowsOf(table).value;
    const value = { ...rows.get(key), ...fields };
    rows.set(key, value);
    this.queue.addRecord({ table, key, value }, afterChanges);
  }

  private rowsOf(table: string): BehaviorSubject<Map<string, object>> {
    let rows = this.tables.get(table);
    if (!rows) this.tables.set(table, (rows = new BehaviorSubject(new Map<string, object>())));
    return rows;
  }
}
