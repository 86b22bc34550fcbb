import { deleteDB, openDB, type DBSchema, type IDBPDatabase } from 'idb';
import { within } from '../storage/database';
import type { PageFacts } from './page-facts';
import { fold, termsIn } from './words';

/** What is kept of one page, so that a start reads no document. */
export interface Entry extends PageFacts {
  /** `notebook/document`. */
  readonly key: string;
  /** Names the state of the page that it was made from. */
  readonly stamp: string;
  /** Each once, with spaces between them, and how often each occurs. */
  readonly terms: string;
  readonly counts: Uint8Array;
}

interface Stores extends DBSchema {
  entries: { key: string; value: Entry };
}

/** Raise it when entries change their form or their meaning. They are then made anew. */
const VERSION = 2;

export function entryOf(key: string, stamp: string, facts: PageFacts): Entry {
  const counts = new Map<string, number>();
  for (const { words } of facts.passages)
    for (const term of termsIn(fold(words))) counts.set(term, (counts.get(term) ?? 0) + 1);
  return {
    ...facts,
    key,
    stamp,
    terms: [...counts.keys()].join(' '),
    counts: Uint8Array.from(counts.values(), (count) => Math.min(255, count)),
  };
}

/** A database of its own, and only a cache: whatever fails here costs time and nothing else. */
export class IndexStore {
  private readonly connection: Promise<IDBPDatabase<Stores> | null>;

  constructor(name: string) {
    const open = (): Promise<IDBPDatabase<Stores>> =>
      openDB<Stores>(name, VERSION, {
        upgrade: (connection, from) => {
          if (from) connection.deleteObjectStore('entries');
          connection.createObjectStore('entries', { keyPath: 'key' });
        },
        blocking: () => this.close(),
      });
    this.connection = open()
      .catch(() => deleteDB(name).then(open))
      .catch(() => null);
  }

  async entriesOf(notebook: string): Promise<Entry[]> {
    const rows = await this.use((connection) => connection.getAll('entries', within(`${notebook}/`)));
    return (rows ?? []).filter(
      ({ passages, tags, properties, terms, counts }) =>
        [passages, tags, properties].every(Array.isArray) &&
        typeof terms === 'string' &&
        counts instanceof Uint8Array,
    );
  }

  async write(entries: readonly Entry[], gone: readonly string[] = []): Promise<void> {
    await this.use((connection) => {
      const { store, done } = connection.transaction('entries', 'readwrite', { durability: 'relaxed' });
      return Promise.all([
        ...entries.map((entry) => store.put(entry)),
        ...gone.map((key) => store.delete(key)),
        done,
      ]);
    });
  }

  async keepOnly(notebooks: readonly string[]): Promise<void> {
    const keys = (await this.use((connection) => connection.getAllKeys('entries'))) ?? [];
    await this.write(
      [],
      keys.filter((key) => !notebooks.includes(key.slice(0, key.indexOf('/')))),
    );
  }

  close(): void {
    void this.connection.then((connection) => connection?.close());
  }

  private use<T>(work: (connection: IDBPDatabase<Stores>) => Promise<T>): Promise<T | null> {
    return this.connection.then((connection) => connection && work(connection)).catch(() => null);
  }
}
