import { BehaviorSubject, firstValueFrom, filter } from 'rxjs';
import * as Y from 'yjs';
import type { Link } from '../../links/link';
import type { Message } from '../../links/messages';
import { newChangeId } from '../../notebook/open-document';
import { bucketOf, summaryOf } from '../../storage/digest-buckets';
import { hasVersions, keyOf, OUTLINE, pathOf } from '../../storage/document-key';
import type { Replica } from '../state/replica';

/** The checks of the exchange that a reconciler belongs to. */
export interface Access {
  maySend(notebook: string): boolean;
  admits(notebook: string, writing: boolean): boolean;
}

/**
 * Finds what two copies of a notebook lack of each other. Each side pulls: from the other's summary to the
 * buckets that differ, to the documents that differ, to what its own state vector misses.
 */
export class Reconciler {
  /** By notebook: how many of this side's questions are still to be asked or answered. */
  private readonly open = new BehaviorSubject(new Map<string, number>());
  private reading: Promise<void> = Promise.resolve();

  constructor(
    private readonly link: Link,
    private readonly replica: Replica,
    private readonly access: Access,
    private readonly remember: (change: string) => unknown,
  ) {
    link.on('summary', (message) => this.compareSummary(message));
    link.on('ask', (message) => this.list(message));
    link.on('digests', (message) => this.compareDigests(message));
    link.on('want', (message) => this.supply(message));
  }

  offer(notebook: string): void {
    this.later(async () => {
      if (!this.access.maySend(notebook)) return;
      const buckets = await summaryOf(await this.digestsIn(notebook));
      if (this.access.maySend(notebook)) this.link.send({ type: 'summary', notebook, buckets });
    });
  }

  /** Runs after the summaries that have been asked for are on their way. */
  later(work: () => void | Promise<void>): void {
    // Reading from disk has a queue of its own, so that incoming changes do not wait for it.
    this.reading = this.reading
      .then(() => (this.link.wire.isOpen ? work() : undefined))
      .catch((error) => this.link.fail(error));
  }

  answered(notebook: string): void {
    this.count(notebook, -1);
  }

  forget(notebook: string): void {
    this.count(notebook, -Infinity);
  }

  /** Resolves once all that the peer has offered so far has arrived. */
  async caughtUp(notebook: string): Promise<void> {
    await firstValueFrom(this.open.pipe(filter((counts) => !counts.get(notebook))));
  }

  private async digestsIn(notebook: string): Promise<Map<string, string>> {
    const { log, branches } = this.replica;
    return new Map([...(await log.digestsIn(notebook))].filter(([path]) => branches.travels(keyOf(path))));
  }

  private count(notebook: string, change: number): void {
    const counts = this.open.value;
    this.open.next(counts.set(notebook, Math.max(0, (counts.get(notebook) ?? 0) + change)));
  }

  private compareSummary({ notebook, buckets: theirs }: Message<'summary'>): void {
    if (!this.access.admits(notebook, true)) return;
    this.count(notebook, 1);
    this.later(async () => {
      const own = await summaryOf(await this.digestsIn(notebook));
      const buckets = [...theirs.keys()].filter((bucket) => theirs[bucket] && theirs[bucket] !== own[bucket]);
      if (buckets.length) this.link.send({ type: 'ask', notebook, buckets });
      else this.answered(notebook);
    });
  }

  private list({ notebook, buckets }: Message<'ask'>): void {
    if (!this.access.admits(notebook, false)) return;
    const asked = new Set(buckets);
    this.later(async () => {
      const digests = [...(await this.digestsIn(notebook))].filter(([path]) => asked.has(bucketOf(path)));
      const entries = digests.map(([path, digest]): [string, string, string] => [
        keyOf(path).branch,
        keyOf(path).document,
        digest,
      ]);
      if (this.access.maySend(notebook)) this.link.send({ type: 'digests', notebook, entries });
    });
  }

  private compareDigests({ notebook, entries }: Message<'digests'>): void {
    if (!this.access.admits(notebook, true)) return;
    this.later(async () => {
      const { log } = this.replica;
      const own = await log.digestsIn(notebook);
      const differing = entries
        .map(([branch, document, digest]) => ({ key: { notebook, branch, document }, digest }))
        .filter(({ key, digest }) => own.get(pathOf(key)) !== digest && this.replica.branches.travels(key))
        .sort((a, b) => Number(b.key.document === OUTLINE) - Number(a.key.document === OUTLINE));
      this.count(notebook, differing.length - 1);
      const met = differing.filter(({ key }) => own.has(pathOf(key)) && hasVersions(key.document));
      for (const branch of new Set(met.map(({ key }) => key.branch)))
        await this.replica.history.checkpoint({ notebook, branch }, 'Before merging work done apart');
      for (const { key } of differing) {
        if (!this.link.wire.isOpen) return;
        const bytes = own.has(pathOf(key))
          ? await log.read(key, Y.encodeStateVector)
          : Y.encodeStateVector(new Map());
        this.link.send({ type: 'want', document: key, bytes });
      }
    });
  }

  private supply({ document, bytes: stateVector }: Message<'want'>): void {
    if (!this.access.admits(document.notebook, false)) return;
    Y.decodeStateVector(stateVector);
    this.later(async () => {
      // One document at a time, so that keystrokes never queue behind a whole notebook.
      await this.link.wire.channel.drained();
      const { log, branches } = this.replica;
      const bytes = branches.travels(document)
        ? await log.read(document, (doc) => Y.encodeStateAsUpdate(doc, stateVector))
        : Y.encodeStateAsUpdate(new Y.Doc());
      const id = newChangeId();
      this.remember(id);
      if (this.access.maySend(document.notebook))
        this.link.send({ type: 'change', document, id, bytes, wanted: true });
    });
  }
}
