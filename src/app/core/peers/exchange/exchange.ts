import { Subject } from 'rxjs';
import { mayWrite } from '../../identity/grant';
import { evidenceIn } from '../../identity/passed-grants';
import type { Link } from '../../links/link';
import type { Message } from '../../links/messages';
import { Streams } from '../../links/streams';
import { isVersion } from '../../storage/document-key';
import type { Change } from '../../storage/facts';
import { checkUpdate } from '../../storage/updates';
import type { Replica } from '../state/replica';
import { Reconciler } from './reconciler';

/**
 * Keeps the notebooks of this device and one peer equal.
 *
 * Invariants:
 * 1. Nothing about a notebook, not even its ID, goes to a peer who is not a member by the grants held here.
 *    One who was a member gets only the grants that show that it no longer is.
 * 2. A change is taken only from an owner or an editor. The receiver checks that, for every message.
 *    A private draft goes to nobody.
 * 3. A notebook is live once the peer has opened it too. Changes are pushed from then on, and the digests
 *    are worked out after that moment, so every change is covered by one or the other.
 */
export class Exchange {
  /** Emits when the set of live notebooks has changed. */
  readonly liveChanged$ = new Subject<void>();
  readonly reconciler: Reconciler;
  readonly streams: Streams;
  /** For each live notebook, the two roles as they were when its digests were sent. */
  private readonly live = new Map<string, string>();
  /** For each notebook opened from here, the grants that the peer has been sent. */
  private readonly announced = new Map<string, string>();
  private readonly parted = new Set<string>();

  constructor(
    readonly link: Link,
    private readonly replica: Replica,
    private readonly isNew: (change: string) => boolean,
  ) {
    this.reconciler = new Reconciler(link, replica, this, isNew);
    this.streams = new Streams(link);
    link.on('open', (message) => this.opened(message));
    link.on('close', ({ notebook }) => this.end(notebook));
    link.on('parted', (message) => this.heardOfParting(message));
    link.on('change', (message) => this.take(message));
  }

  get liveNotebooks(): string[] {
    return [...this.live.keys()];
  }

  isLive(notebook: string): boolean {
    return this.live.has(notebook) && this.isShared(notebook);
  }

  maySend(notebook: string): boolean {
    return this.isLive(notebook) && mayWrite(this.replica.membership.roleOf(notebook));
  }

  /** Throws if the peer has no right to the message. False if it merely crossed a `close` or a new grant. */
  admits(notebook: string, writing: boolean): boolean {
    const { library, membership } = this.replica;
    const role = library.get(notebook) ? membership.roleOf(notebook, this.link.peer) : null;
    if (writing ? mayWrite(role) : role) return this.isLive(notebook);
    if (this.parted.has(notebook)) return false;
    throw new Error(`A peer whose role is ${role ?? 'none'} overstepped it.`);
  }

  /** Call it whenever the notebooks or the grants here have changed. */
  review(): void {
    const { library, membership } = this.replica;
    for (const notebook of this.announced.keys()) {
      if (this.isShared(notebook)) continue;
      this.announced.delete(notebook);
      this.tellOfParting(notebook);
      this.link.send({ type: 'close', notebook });
      this.end(notebook);
    }
    for (const { id, leaving } of library.all()) {
      if (this.isShared(id) && this.announced.get(id) !== this.grantsSummary(id)) this.announce(id, false);
      if (leaving && membership.roleOf(id, this.link.peer)) this.tellOfParting(id);
    }
  }

  push({ document, id, bytes, origin }: Change): void {
    if (origin.kind === 'peer' && origin.peer === this.link.peer) return;
    if (this.maySend(document.notebook) && this.replica.branches.travels(document))
      this.link.send({ type: 'change', document, id, bytes });
  }

  private isShared(notebook: string): boolean {
    const { library, membership } = this.replica;
    return (
      library.get(notebook)?.trashed === false &&
      !!membership.roleOf(notebook) &&
      !!membership.roleOf(notebook, this.link.peer)
    );
  }

  private grantsSummary(notebook: string): string {
    return this.replica.membership
      .grantsOf(notebook)
      .map((grant) => grant.signature)
      .join();
  }

  private announce(notebook: string, reply: boolean): void {
    this.announced.set(notebook, this.grantsSummary(notebook));
    this.parted.delete(notebook);
    this.link.wire.allowLargeMessages();
    this.link.send({ type: 'open', notebook, grants: this.replica.membership.grantsOf(notebook), reply });
  }

  private async opened({ notebook, grants, reply }: Message<'open'>): Promise<void> {
    const { library, membership } = this.replica;
    // Silence either way, so that a stranger cannot tell which notebooks are here.
    if (!library.get(notebook)) return;
    await membership.accept(notebook, grants);
    if (!this.isShared(notebook)) return this.tellOfParting(notebook);
    if (!reply) this.announce(notebook, true);

    const roles = `${membership.roleOf(notebook)} ${membership.roleOf(notebook, this.link.peer)}`;
    if (this.live.get(notebook) === roles) return;
    this.live.set(notebook, roles);
    this.reconciler.offer(notebook);
    this.liveChanged$.next();
  }

  /** Says, once, that one of the two no longer belongs, if that is so and the other may know. */
  private tellOfParting(notebook: string): void {
    const { membership, device } = this.replica;
    const { peer } = this.link;
    const gone = membership.departureOf(notebook, peer)
      ? peer
      : membership.roleOf(notebook, peer) && membership.departureOf(notebook) && device.id;
    if (!gone || this.parted.has(notebook)) return;
    this.parted.add(notebook);
    this.link.send({ type: 'parted', notebook, grants: evidenceIn(membership.grantsOf(notebook), gone) });
  }

  private async heardOfParting({ notebook, grants }: Message<'parted'>): Promise<void> {
    const { library, membership } = this.replica;
    if (!library.get(notebook)) return;
    await membership.accept(notebook, grants);
    // The answer of a member who now knows, and will tell the others.
    if (membership.roleOf(notebook, this.link.peer)) library.settleLeaving(notebook);
    this.tellOfParting(notebook);
  }

  private end(notebook: string): void {
    this.reconciler.forget(notebook);
    if (this.live.delete(notebook)) this.liveChanged$.next();
  }

  private take({ document, id, bytes, wanted }: Message<'change'>): void {
    if (!this.admits(document.notebook, true)) return;
    checkUpdate(bytes);
    if (this.isNew(id) && !isVersion(document.branch))
      this.replica.bus.dispatch({
        type: 'change',
        id,
        document,
        bytes,
        origin: { kind: 'peer', peer: this.link.peer },
      });
    if (wanted) this.reconciler.answered(document.notebook);
  }
}
