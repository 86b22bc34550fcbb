import { Subject } from 'rxjs';
import * as Y from 'yjs';
import type { Change } from '../bus/events';
import { mayWrite } from '../identity/membership';
import { newChangeId } from '../notebook/open-document';
import { keyOf, OUTLINE, pathOf, type DocumentKey } from '../storage/document-key';
import { checkUpdate } from '../storage/updates';
import type { Link } from './link';
import type { Message } from './messages';
import type { Replica } from './replica';

/**
 * Keeps the notebooks of this device and one peer equal.
 *
 * Invariants:
 * 1. Nothing about a notebook, not even its ID, goes to a peer who is not a member by the grants held here.
 * 2. A change is taken only from an owner or an editor. The receiver checks that, for every message.
 * 3. A notebook is live once the peer has opened it too. Changes are pushed from then on, and the digests
 *    are worked out after that moment, so every change is covered by one or the other.
 * 4. Each side pulls: it asks for the documents whose digest differs, with its own state vector.
 */
export class Exchange {
  /** Emits when the set of live notebooks has changed. */
  readonly liveChanged$ = new Subject<void>();
  /** For each live notebook, the two roles as they were when its digests were sent. */
  private readonly live = new Map<string, string>();
  /** For each notebook opened from here, the grants that the peer has been sent. */
  private readonly announced = new Map<string, string>();
  private reading: Promise<void> = Promise.resolve();

  constructor(
    readonly link: Link,
    private readonly replica: Replica,
    private readonly isNew: (change: string) => boolean,
  ) {
    link.on('open', (message) => this.opened(message));
    link.on('close', ({ notebook }) => this.end(notebook));
    link.on('digests', (message) => this.compare(message));
    link.on('want', (message) => this.supply(message));
    link.on('change', (message) => this.take(message));
  }

  isLive(notebook: string): boolean {
    return this.live.has(notebook);
  }

  get sharesAnything(): boolean {
    return this.live.size > 0;
  }

  /** Call it whenever the notebooks or the grants here have changed. */
  review(): void {
    for (const notebook of this.announced.keys()) {
      if (this.isShared(notebook)) continue;
      this.announced.delete(notebook);
      this.link.send({ type: 'close', notebook });
      this.end(notebook);
    }
    for (const { id } of this.replica.library.active()) {
      if (this.isShared(id) && this.announced.get(id) !== this.grantsSummary(id)) this.announce(id, false);
    }
  }

  push({ document, id, bytes, origin }: Change): void {
    if (origin.kind === 'peer' && origin.peer === this.link.peer) return;
    if (this.maySend(document.notebook)) this.link.send({ type: 'change', document, id, bytes });
  }

  private isShared(notebook: string): boolean {
    const { library, membership } = this.replica;
    return library.get(notebook)?.trashed === false && membership.roleOf(notebook, this.link.peer) !== null;
  }

  private maySend(notebook: string): boolean {
    return this.isLive(notebook) && mayWrite(this.replica.membership.roleOf(notebook));
  }

  private grantsSummary(notebook: string): string {
    return this.replica.membership
      .grantsOf(notebook)
      .map((grant) => grant.signature)
      .join();
  }

  private announce(notebook: string, reply: boolean): void {
    this.announced.set(notebook, this.grantsSummary(notebook));
    this.link.wire.allowLargeMessages();
    this.link.send({ type: 'open', notebook, grants: this.replica.membership.grantsOf(notebook), reply });
  }

  private async opened({ notebook, grants, reply }: Message<'open'>): Promise<void> {
    const { library, membership } = this.replica;
    // Silence either way, so that a stranger cannot tell which notebooks are here.
    if (!library.get(notebook)) return;
    await membership.accept(notebook, grants);
    if (!this.isShared(notebook)) return;
    if (!reply) this.announce(notebook, true);

    const roles = `${membership.roleOf(notebook)} ${membership.roleOf(notebook, this.link.peer)}`;
    if (this.live.get(notebook) === roles) return;
    this.live.set(notebook, roles);
    this.liveChanged$.next();
    this.later(async () => {
      if (!this.maySend(notebook)) return;
      const entries = [...(await this.replica.log.digestsIn(notebook))].map(
        ([path, digest]): [string, string, string] => {
          const { branch, document } = keyOf(path);
          return [branch, document, digest];
        },
      );
      this.link.send({ type: 'digests', notebook, entries });
    });
  }

  private end(notebook: string): void {
    if (this.live.delete(notebook)) this.liveChanged$.next();
  }

  private compare({ notebook, entries }: Message<'digests'>): void {
    if (!this.admits(notebook, true)) return;
    this.later(async () => {
      const { log } = this.replica;
      const own = await log.digestsIn(notebook);
      const differing = entries
        .map(([branch, document, digest]) => ({ key: { notebook, branch, document }, digest }))
        .filter(({ key, digest }) => own.get(pathOf(key)) !== digest)
        .sort((a, b) => Number(b.key.document === OUTLINE) - Number(a.key.document === OUTLINE));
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
    if (!this.admits(document.notebook, false)) return;
    Y.decodeStateVector(stateVector);
    this.later(async () => {
      // One document at a time, so that keystrokes never queue behind a whole notebook.
      await this.link.wire.channel.drained();
      const bytes = await this.replica.log.read(document, (doc) => Y.encodeStateAsUpdate(doc, stateVector));
      this.sendDifference(document, bytes);
    });
  }

  private sendDifference(document: DocumentKey, bytes: Uint8Array): void {
    const id = newChangeId();
    this.isNew(id);
    if (this.maySend(document.notebook)) this.link.send({ type: 'change', document, id, bytes });
  }

  private take({ document, id, bytes }: Message<'change'>): void {
    if (!this.admits(document.notebook, true)) return;
    checkUpdate(bytes);
    if (!this.isNew(id)) return;
    this.replica.bus.dispatch({
      type: 'change',
      id,
      document,
      bytes,
      origin: { kind: 'peer', peer: this.link.peer },
    });
  }

  /** Throws if the peer has no right to the message. False if it merely crossed a `close`. */
  private admits(notebook: string, writing: boolean): boolean {
    const role = this.replica.library.get(notebook)
      ? this.replica.membership.roleOf(notebook, this.link.peer)
      : null;
    if (writing ? !mayWrite(role) : !role)
      throw new Error(`A peer whose role is ${role ?? 'none'} overstepped it.`);
    return this.isLive(notebook);
  }

  /** Work that reads from disk runs in a queue of its own, so that incoming changes do not wait for it. */
  private later(work: () => Promise<void>): void {
    this.reading = this.reading
      .then(() => (this.link.wire.isOpen ? work() : undefined))
      .catch((error) => this.link.fail(error));
  }
}
