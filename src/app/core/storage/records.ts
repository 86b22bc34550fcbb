import { BehaviorSubject, map, type Observable } from 'rxjs';
import type { Bus } from '../bus/bus';
import { LOCAL, type RecordChange } from '../bus/events';
import type { RecordRow } from './database';
import type { WriteQueue } from './write-queue';

/** Small values by key, all held in memory. */
export interface Table<Row> {
  /** Emits at once, and after every change. */
  readonly rows$: Observable<Row[]>;
  get(key: string): Row | undefined;
  all(): Row[];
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
    for (const { table, key, value } of stored)
      if (value && typeof value === 'object') this.rowsOf(table).value.set(key, value);
    bus.on('record').subscribe((change) => {
      if (change.origin.kind !== 'local') this.apply(change);
      const rows = this.rowsOf(change.table);
      rows.next(rows.value);
    });
  }

  table<Row extends object>(name: string): Table<Row> {
    const rows = this.rowsOf(name);
    const all = (): Row[] => [...rows.value.values()] as Row[];
    return {
      rows$: rows.pipe(map(all)),
      all,
      get: (key) => rows.value.get(key) as Row | undefined,
      update: (key, fields) => {
        const change: RecordChange = { type: 'record', table: name, key, fields, origin: LOCAL };
        // Before the event is delivered, so that a handler can read what it has just written.
        this.apply(change);
        this.bus.dispatch(change);
      },
    };
  }

  private apply({ table, key, fields }: RecordChange): void {
    const rows = this.rowsOf(table).value;
    const value = { ...rows.get(key), ...fields };
    rows.set(key, value);
    this.queue.addRecord({ table, key, value });
  }

  private rowsOf(table: string): BehaviorSubject<Map<string, object>> {
    let rows = this.tables.get(table);
    if (!rows) this.tables.set(table, (rows = new BehaviorSubject(new Map<string, object>())));
    return rows;
  }
}
