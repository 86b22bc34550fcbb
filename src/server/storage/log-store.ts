import { sql } from 'kysely';
import { setTimeout as sleep } from 'node:timers/promises';
import { randomId } from '../../app/core/bytes/ids';
import { Refusal, type Witness } from '../../app/core/servers/protocol';
import type { Db, Tables } from './schema';

export interface NewEntry {
  readonly slot: string;
  readonly bytes: Uint8Array;
  readonly replaces?: number;
}

interface Append {
  readonly notebook: string;
  readonly entries: readonly NewEntry[];
  readonly settle: (outcome: Witness | Error) => void;
}

const [READ_BYTES, READ_ENTRIES] = [2_000_000, 1000];
/** A device that is further behind than this, and whose witness was replaced, reads and sends everything again. */
const WITNESSES = 50_000;
/** Members have been sent the entries already, so only the acknowledgement waits. */
const GATHER_MS = 20;
const ROWS_IN_A_STATEMENT = 500;
const EMPTY = { size: 0, bytes: Buffer.alloc(0) };

/** Each notebook's numbered log. Appends that arrive together share a transaction, and so one wait for the disk. */
export class LogStore {
  private waiting: Append[] = [];
  private writing = false;

  constructor(private readonly db: Db) {}

  /** Resolves, with the last of them, once the entries are on the disk. */
  append(notebook: string, entries: readonly NewEntry[]): Promise<Witness> {
    return new Promise((resolve, reject) => {
      this.waiting.push({
        notebook,
        entries,
        settle: (outcome) => (outcome instanceof Error ? reject(outcome) : resolve(outcome)),
      });
      if (!this.writing) void this.write();
    });
  }

  async read(notebook: string, after: number): Promise<{ entries: Tables['entries'][]; more: boolean }> {
    const later = this.db
      .selectFrom('entries')
      .where('notebook', '=', notebook)
      .where('seq', '>', after)
      .orderBy('seq');
    const sizes = await later.select(['seq', 'size']).limit(READ_ENTRIES).execute();
    let total = 0;
    const last = sizes.filter(({ size }, index) => (total += size) <= READ_BYTES || !index).at(-1);
    if (!last) return { entries: [], more: false };
    return {
      entries: await later.selectAll().where('seq', '<=', last.seq).execute(),
      more: sizes.length === READ_ENTRIES || last !== sizes.at(-1),
    };
  }

  async stateOf(notebook: string, witness?: Witness): Promise<{ generation: string; intact: boolean }> {
    const row = await this.db
      .selectFrom('notebooks')
      .select('generation')
      .where('id', '=', notebook)
      .executeTakeFirst();
    const entry =
      witness &&
      (await this.db
        .selectFrom('entries')
        .select('stamp')
        .where('notebook', '=', notebook)
        .where('seq', '=', witness.seq)
        .executeTakeFirst());
    return { generation: row?.generation ?? '', intact: entry?.stamp === witness?.stamp };
  }

  /** Empties an entry that a member cannot read, and has everyone send what they have. False if it was empty already. */
  refuse(notebook: string, seq: number): Promise<boolean> {
    return this.db.transaction().execute(async (db) => {
      const entry = await db
        .selectFrom('entries')
        .select('size')
        .where('notebook', '=', notebook)
        .where('seq', '=', seq)
        .executeTakeFirst();
      if (!entry?.size) return false;
      await db
        .updateTable('notebooks')
        .set({ generation: randomId(), bytes: sql`bytes - ${entry.size}` })
        .where('id', '=', notebook)
        .execute();
      await db
        .updateTable('entries')
        .set(EMPTY)
        .where('notebook', '=', notebook)
        .where('seq', '=', seq)
        .execute();
      return true;
    });
  }

  private async write(): Promise<void> {
    this.writing = true;
    while (this.waiting.length) {
      await sleep(GATHER_MS);
      // In one order, so that two instances cannot each wait for a notebook that the other has locked.
      const batch = this.waiting.sort(
        (a, b) => Number(a.notebook > b.notebook) - Number(a.notebook < b.notebook),
      );
      this.waiting = [];
      const outcomes = await this.db
        .transaction()
        .execute((db) => appendAll(db, batch))
        .catch((error: Error) => batch.map(() => error));
      batch.forEach(({ settle }, index) => settle(outcomes[index] as Witness | Error));
    }
    this.writing = false;
  }
}

async function appendAll(db: Db, batch: readonly Append[]): Promise<(Witness | Error)[]> {
  const [rows, outcomes]: [Tables['entries'][], (Witness | Error)[]] = [[], []];
  const stamp = randomId();
  for (const { notebook, entries } of batch) {
    const added = entries.reduce((sum, { bytes }) => sum + bytes.length, 0);
    // The row stays locked until the commit, so numbers become visible in their order.
    const row = await db
      .updateTable('notebooks')
      .set({ head: sql`head + ${entries.length}`, bytes: sql`bytes + ${added}` })
      .where('id', '=', notebook)
      .returning('head')
      .executeTakeFirst();
    outcomes.push(
      row ? { seq: row.head, stamp } : new Refusal(404, 'The server no longer keeps this notebook.'),
    );
    for (const [index, { slot, bytes, replaces }] of row ? entries.entries() : []) {
      const seq = (row?.head ?? 0) - entries.length + index + 1;
      if (replaces) await replace(db, notebook, slot, replaces, seq);
      rows.push({ notebook, seq, stamp, slot, size: bytes.length, bytes: Buffer.from(bytes) });
    }
  }
  while (rows.length) await db.insertInto('entries').values(rows.splice(0, ROWS_IN_A_STATEMENT)).execute();
  return outcomes;
}

async function replace(db: Db, notebook: string, slot: string, upTo: number, head: number): Promise<void> {
  const covered = sql<boolean>`notebook = ${notebook} and slot = ${slot} and seq <= ${upTo}`;
  await db
    .updateTable('notebooks')
    .set({ bytes: sql`bytes - (select coalesce(sum(size), 0) from entries where ${covered})` })
    .where('id', '=', notebook)
    .execute();
  await db
    .deleteFrom('entries')
    .where(covered)
    .where('seq', '<', head - WITNESSES)
    .execute();
  await db.updateTable('entries').set(EMPTY).where(covered).where('size', '>', 0).execute();
}
