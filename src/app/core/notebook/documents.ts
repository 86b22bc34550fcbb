import { Observable, Subject } from 'rxjs';
import * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import { mayWrite } from '../identity/grant';
import type { Membership } from '../identity/membership';
import type { ChangeLog } from '../storage/change-log';
import { baseOf, isVersion, pathOf, type DocumentKey } from '../storage/document-key';
import { readinessOf } from '../storage/document-schema';
import { KNOWN, OpenDocument } from './open-document';

/** How many documents stay in memory after use, so that going back to a page is instant and keeps its undo. */
const LINGERING = 8;

interface Entry {
  readonly document: OpenDocument;
  /** Null once loaded. */
  loading: Promise<void> | null;
  users: number;
}

/** Loads documents while they are in use, and keeps them up to date from the bus. */
export class Documents {
  /** Emits each as it comes into memory, before it is loaded. */
  readonly opened$ = new Subject<OpenDocument>();
  /** The least recently used first. */
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly bus: Bus,
    private readonly log: ChangeLog,
    private readonly membership: Membership,
    private readonly author: () => string,
  ) {
    // A draft's document may have been opened before the tree that it starts from had arrived.
    bus.on('objects').subscribe(({ notebook }) => {
      for (const { document } of this.entries.values()) {
        if (document.key.notebook !== notebook || !baseOf(document.key.branch)) continue;
        log
          .read(document.key, (doc) => document.receive(Y.encodeStateAsUpdate(doc)))
          .catch((error) => bus.report(error));
      }
    });
    bus.on('erased').subscribe(({ notebook }) => {
      for (const path of this.entries.keys()) if (path.startsWith(notebook)) this.entries.delete(path);
    });
    bus.on('change').subscribe(({ document, bytes, origin }) => {
      if (origin.kind !== 'local') this.entries.get(pathOf(document))?.document.receive(bytes);
    });
  }

  /** Emits the document once it is loaded, and keeps it in memory while subscribed. */
  open(key: DocumentKey): Observable<OpenDocument> {
    return new Observable((subscriber) => {
      const entry = this.acquire(key);
      const emit = (): void => subscriber.next(entry.document);
      if (entry.loading) entry.loading.then(emit, (error) => subscriber.error(error));
      else emit();
      return () => this.release(entry);
    });
  }

  /** Runs at once if the document is in memory. */
  use(key: DocumentKey, work: (document: OpenDocument) => void | Promise<void>): void | Promise<void> {
    const entry = this.acquire(key);
    let result: void | Promise<void> = undefined;
    try {
      result = entry.loading ? entry.loading.then(() => work(entry.document)) : work(entry.document);
      return result?.finally(() => this.release(entry));
    } finally {
      if (!result) this.release(entry);
    }
  }

  isOpen(key: DocumentKey): boolean {
    return this.entries.has(pathOf(key));
  }

  mayEdit({ notebook, branch }: DocumentKey): boolean {
    return mayWrite(this.membership.roleOf(notebook)) && !isVersion(branch);
  }

  /** Like `use`, but throws unless the user may change the document. */
  edit(key: DocumentKey, work: (document: OpenDocument) => void | Promise<void>): void | Promise<void> {
    if (!mayWrite(this.membership.roleOf(key.notebook))) {
      throw new Error('You can read this notebook, but not change it.');
    }
    if (isVersion(key.branch)) throw new Error('This is an earlier version, which cannot be changed.');
    return this.use(key, (document) => {
      const readiness = readinessOf(document.doc);
      if (readiness === 'newer') throw new Error('A newer Twinleaf wrote this. Update the app to change it.');
      if (readiness === 'missing')
        throw new Error('This has not reached this device yet, so it cannot be changed.');
      return work(document);
    });
  }

  /** Starts a document that exists nowhere yet. Only its creator seeds it, or the seed would be doubled. */
  create(key: DocumentKey, seed: (doc: Y.Doc) => void): void {
    const entry = this.acquire(key, false);
    entry.document.doc.transact(() => seed(entry.document.doc));
    this.release(entry);
  }

  private acquire(key: DocumentKey, stored = true): Entry {
    const path = pathOf(key);
    let entry = this.entries.get(path);
    if (!entry) {
      const created: Entry = (entry = {
        document: new OpenDocument(key, this.bus, this.author),
        loading: null,
        users: 0,
      });
      this.opened$.next(created.document);
      if (stored) created.loading = this.load(created);
    }
    entry.users++;
    this.entries.delete(path);
    this.entries.set(path, entry);
    return entry;
  }

  private async load(entry: Entry): Promise<void> {
    const { doc, key } = entry.document;
    try {
      await this.log.loadInto(doc, key, KNOWN);
      entry.loading = null;
    } catch (error) {
      // Forgotten, so that the next use tries again.
      this.entries.delete(pathOf(key));
      throw error;
    }
  }

  private release(entry: Entry): void {
    if (--entry.users > 0 || this.entries.size <= LINGERING) return;
    const idle = [...this.entries].filter(([, { users, loading }]) => !users && !loading);
    for (const [path, { document }] of idle.slice(0, -LINGERING)) {
      this.entries.delete(path);
      document.doc.destroy();
    }
  }
}
