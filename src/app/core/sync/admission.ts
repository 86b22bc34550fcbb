import { BehaviorSubject, type Observable, type Subscription } from 'rxjs';
import type { EventOf } from '../bus/events';
import type { PeerId } from '../identity/peer-id';
import type { Link } from './link';
import type { Message } from './messages';
import type { JoinRequest } from './network-state';
import type { Replica } from './replica';
import type { Switchboard } from './switchboard';

export const MAX_WAITING_REQUESTS = 8;
/** How long a stranger who is not waiting for an answer may stay connected. */
const LOITERING_MS = 30_000;

/** The owner's side of joining. Until the user allows it, the asker is told nothing but yes or no. */
export class Admission {
  private readonly requests = new BehaviorSubject<readonly JoinRequest[]>([]);
  readonly requests$: Observable<readonly JoinRequest[]> = this.requests.asObservable();

  constructor(
    private readonly replica: Replica,
    private readonly switchboard: Switchboard,
    lifetime: Subscription,
    isCalling: (peer: PeerId) => boolean,
  ) {
    switchboard.opened$.subscribe((link) => {
      const { peer, wire } = link;
      link.on('join', (message) => this.asked(link, message));
      link.on('withdraw', () => void this.take(peer));
      const patrol = setInterval(() => {
        const waiting = this.requests.value.some((request) => request.peer === peer);
        if (!waiting && !switchboard.isWanted(peer) && !isCalling(peer)) wire.close();
      }, LOITERING_MS);
      void wire.closed.then(() => {
        clearInterval(patrol);
        if (!switchboard.linkTo(peer)?.wire.isOpen) this.take(peer);
      });
    });
    const { bus } = replica;
    lifetime.add(
      bus.on('join.allow').subscribe((action) => this.allow(action).catch((error) => bus.report(error))),
    );
    lifetime.add(
      bus.on('join.decline').subscribe(({ peer }) => {
        if (this.take(peer)) switchboard.linkTo(peer)?.send({ type: 'refusal', reason: 'declined' });
      }),
    );
  }

  private asked(link: Link, { notebook, name, colour }: Message<'join'>): void {
    const { library, membership } = this.replica;
    const { peer } = link;
    this.take(peer);
    // Let in before, but the welcome never arrived.
    if (notebook && library.get(notebook)?.trashed === false && membership.roleOf(notebook, peer)) {
      return this.welcome(peer, notebook);
    }
    const notebooks = library
      .active()
      .filter(({ id, offered }) => offered && (notebook ?? id) === id && membership.roleOf(id) === 'owner')
      .sort((a, b) => b.offered - a.offered)
      .map(({ id }) => id);
    if (!notebooks.length) link.send({ type: 'refusal', reason: 'not-offered' });
    else if (this.requests.value.length >= MAX_WAITING_REQUESTS)
      link.send({ type: 'refusal', reason: 'busy' });
    else this.requests.next([...this.requests.value, { peer, name, colour, notebooks }]);
  }

  private async allow({ peer, notebook, role }: EventOf<'join.allow'>): Promise<void> {
    const request = this.take(peer);
    if (!request) return;
    await this.replica.membership.admit(notebook, peer, role, request.name);
    this.welcome(peer, notebook);
  }

  private welcome(peer: PeerId, notebook: string): void {
    const { library, membership } = this.replica;
    const name = library.get(notebook)?.name ?? '';
    this.switchboard
      .linkTo(peer)
      ?.send({ type: 'welcome', notebook, name, grants: membership.grantsOf(notebook) });
  }

  private take(peer: PeerId): JoinRequest | undefined {
    const request = this.requests.value.find((each) => each.peer === peer);
    if (request) this.requests.next(this.requests.value.filter((each) => each !== request));
    return request;
  }
}
