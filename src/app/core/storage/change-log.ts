import * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import { keyedRows, mergeRows, setDamagedRowsAside, type KeyedRow } from './compaction';
import { within, type Database, type DocumentRow } from './database';
import { baseOf, keyOf, MAIN_BRANCH, pathOf, type DocumentKey, type Scope } from './document-key';
import { Objects } from './objects';
import { Tree } from './tree';
import { applyUpdates, digestOf } from './updates';
import type { WriteQueue } from './write-queue';

/** A document's rows are merged into one when there are this many. */
export const COMPACT_AT = 300;

/** Every document's changes, on disk or on their way there. */
export class ChangeLog {
  /** Gives the key up to which a document's rows may be merged. Merging forgets what was deleted in them. */
  mergeable: (key: DocumentKey) => Promise<number> = async () => Infinity;
  private readonly rowCounts = new Map<string, number>();
  private readonly compacting = new Set<string>();

  constructor(
    private readonly bus: Bus,
    private readonly database: Database,
    private readonly queue: WriteQueue,
    /** False in a worker, which only reads. */
    private readonly mends = true,
  ) {
    // Changes from other tabs are stored too. What is typed here may build on them, and could not be read
    // back if that tab died before writing them.
    bus.on('change').subscribe((change) => queue.addChange(change));
    queue.written$.subscribe((changes) => {
      for (const { document } of changes) {
        const path = pathOf(document);
        this.count(path, (this.rowCounts.get(path) ?? 0) + 1);
      }
    });
  }

  /** Applies all that was known of a document when the call was made. False if part of that is damaged. */
  async loadInto(doc: Y.Doc, key: DocumentKey, origin?: unknown): Promise<boolean> {
    const path = pathOf(key);
    // Taken before the read, so that a change that is being written is in one of the two.
    const unsaved = this.queue.unsavedChanges.filter((change) => pathOf(change.document) === path);
    const rows = await this.database.use((connection) => connection.getAllFromIndex('changes', 'path', path));
    const updates = [...(await this.baseUpdatesOf(key)), ...[...rows, ...unsaved].map(({ bytes }) => bytes)];
    const whole = !applyUpdates(doc, updates, origin).length;
    // If that fails too, the rows stay where they are, and the next reading tries again.
    if (!whole && this.mends) await this.mend(path).catch(() => undefined);
    this.count(path, rows.length);
    return whole;
  }

  /** A document's stored rows, the oldest first, after the updates that it starts from. */
  async stepsOf(key: DocumentKey): Promise<{ base: Uint8Array[]; rows: KeyedRow[] }> {
    const rows = await this.database.use((connection) =>
      keyedRows(connection.transaction('changes').store.index('path'), pathOf(key)),
    );
    return {
      base: [
        ...(await this.baseUpdatesOf(key)),
        ...rows.filter(({ merged }) => merged).map(({ bytes }) => bytes),
      ],
      rows: rows.filter(({ merged }) => !merged),
    };
  }

  /** Looks at a throwaway copy of a document. */
  async read<T>(key: DocumentKey, look: (doc: Y.Doc) => T | Promise<T>): Promise<T> {
    const doc = new Y.Doc();
    await this.loadInto(doc, key);
    return look(doc);
  }

  async pathsIn(notebook: string): Promise<string[]> {
    return [...(await this.rowsIn(notebook)).keys()];
  }

  /** By document: a text that changes whenever its stored state does. */
  async stampsOf(scope: Scope, only?: readonly string[]): Promise<Map<string, string>> {
    const rows = await this.rowsOf(scope, only);
    const stamps = new Map([...rows].map(([document, { last }]) => [document, String(last)]));
    if (only || !baseOf(scope.branch)) return stamps;
    // A page that a draft shares with the main branch keeps its stamp, where a cached digest shows that.
    const main = await this.rowsOf({ ...scope, branch: MAIN_BRANCH });
    for (const [document, { digest }] of await this.baseOf(scope).entries()) {
      const twin = main.get(document);
      if (!stamps.has(document)) stamps.set(document, twin?.digest === digest ? String(twin.last) : digest);
    }
    return stamps;
  }

  /** The documents of a branch that have changed since the log reached `seen`, and how far it has reached now. */
  async changedSince(scope: Scope, seen: number): Promise<{ documents: string[]; seen: number }> {
    const prefix = pathOf({ ...scope, document: '' });
    const unsaved = this.queue.unsavedChanges.map(({ document }) => pathOf(document));
    const rows = await this.database.use((connection) =>
      seen
        ? connection.getAllFromIndex('documents', 'last', IDBKeyRange.lowerBound(seen, true))
        : connection.getAll('documents', within(prefix)),
    );
    const paths = [...new Set([...unsaved, ...rows.map(({ path }) => path)])].filter((path) =>
      path.startsWith(prefix),
    );
    return {
      documents: paths.map((path) => path.slice(prefix.length)),
      seen: rows.reduce((most, { last }) => Math.max(most, last), seen),
    };
  }

  /** The key of the last row, or 0 if there is none. */
  top(): Promise<number> {
    return this.database.use(
      async (connection) =>
        (await connection.transaction('changes').store.openKeyCursor(null, 'prev'))?.key ?? 0,
    );
  }

  /** When a branch last changed, if that was since the log reached `seen` and its row says. */
  async lastChangedAt(scope: Scope, seen: number): Promise<number | undefined> {
    const prefix = pathOf({ ...scope, document: '' });
    return this.database.use(async (connection) => {
      const rows = await connection.getAllFromIndex('documents', 'last', IDBKeyRange.lowerBound(seen, true));
      const row = rows.findLast(({ path }) => path.startsWith(prefix));
      return row && (await connection.get('changes', row.last))?.time;
    });
  }

  /** Resolves once the changes that are on their way to the disk are there, or are known not to fit. */
  settled(): Promise<void> {
    return this.queue.settled();
  }

  /** Removes one document from the disk or, given a prefix that ends in a slash, all under it. */
  async drop(path: string): Promise<void> {
    const range = path.endsWith('/') ? within(path) : IDBKeyRange.only(path);
    this.queue.discard((each) => range.includes(each));
    await this.database.use(async (connection) => {
      const transaction = connection.transaction(['changes', 'documents'], 'readwrite');
      const changes = transaction.objectStore('changes');
      const keys = await changes.index('path').getAllKeys(range);
      await Promise.all([
        ...keys.map((key) => changes.delete(key)),
        transaction.objectStore('documents').delete(range),
        transaction.done,
      ]);
    });
  }

  /** By path. Digests are stored, so that only the documents changed since the last call are read. */
  async digestsIn(notebook: string): Promise<Map<string, string>> {
    const digests = new Map<string, string>();
    const fresh: DocumentRow[] = [];
    for (const [path, row] of await this.rowsIn(notebook)) {
      const digest = row?.digest ?? (await this.read(keyOf(path), digestOf));
      digests.set(path, digest);
      if (row && !row.digest) fresh.push({ ...row, digest });
    }
    // They are only a cache: on a full disk they are worked out again next time.
    if (fresh.length) await this.storeDigests(fresh).catch(() => undefined);
    return digests;
  }

  /** Merges a document's rows up to a key into one. */
  async compact(path: string, upTo: number): Promise<void> {
    if (await mergeRows(this.database, path, upTo)) return;
    await this.mend(path);
    await mergeRows(this.database, path, upTo);
  }

  private async mend(path: string): Promise<void> {
    if (await setDamagedRowsAside(this.database, path))
      this.bus.dispatch({ type: 'damage', notebook: keyOf(path).notebook });
  }

  private async baseUpdatesOf(key: DocumentKey): Promise<Uint8Array[]> {
    // A draft whose base has not arrived is not offered yet, and its own changes must still be kept and passed on.
    return baseOf(key.branch)
      ? this.baseOf(key)
          .updatesOf(key.document)
          .catch(() => [])
      : [];
  }

  private baseOf({ notebook, branch }: Scope): Tree {
    return new Tree(new Objects(this.database, notebook), baseOf(branch));
  }

  private async rowsOf(scope: Scope, only?: readonly string[]): Promise<Map<string, DocumentRow>> {
    const prefix = pathOf({ ...scope, document: '' });
    const rows = await this.database.use((connection) => {
      const { store } = connection.transaction('documents');
      return only
        ? Promise.all(only.map((document) => store.get(prefix + document)))
        : store.getAll(within(prefix));
    });
    return new Map(rows.flatMap((row) => (row ? [[row.path.slice(prefix.length), row]] : [])));
  }

  private count(path: string, rows: number): void {
    this.rowCounts.set(path, rows < COMPACT_AT ? rows : 1);
    if (rows < COMPACT_AT || !this.mends || this.compacting.has(path)) return;
    this.compacting.add(path);
    // A compaction that fails changes nothing, and the next one covers its rows.
    void this.mergeable(keyOf(path))
      .then((upTo) => this.compact(path, upTo))
      .catch(() => undefined)
      .finally(() => this.compacting.delete(path));
  }

  /** Null for a document with unsaved changes, whose row is out of date. */
  private async rowsIn(notebook: string): Promise<Map<string, DocumentRow | null>> {
    const unsaved = this.queue.unsavedChanges.filter((change) => change.document.notebook === notebook);
    const range = within(`${notebook}/`);
    const stored = await this.database.use((connection) => connection.getAll('documents', range));
    const rows = new Map<string, DocumentRow | null>(stored.map((row) => [row.path, row]));
    for (const change of unsaved) rows.set(pathOf(change.document), null);
    return rows;
  }

  private storeDigests(rows: readonly DocumentRow[]): Promise<void> {
    return this.database.use(async (connection) => {
      const { store, done } = connection.transaction('documents', 'readwrite');
      const updates = rows.map(async (row) => {
        if ((await store.get(row.path))?.last === row.last) await store.put(row);
      });
      await Promise.all([...updates, done]);
    });
  }
}
