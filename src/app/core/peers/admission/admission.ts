import { BehaviorSubject, type Observable, type Subscription } from 'rxjs';
import type { EventOf } from '../../bus/events';
import { isOwnDevice } from '../../identity/contacts';
import type { PeerId } from '../../identity/peer-id';
import type { Link } from '../../links/link';
import type { Message } from '../../links/messages';
import { RateLimit } from '../../links/rate-limit';
import type { Switchboard } from '../../links/switchboard';
import type { JoinRequest } from '../state/network-state';
import type { Replica } from '../state/replica';
import { isPairing } from './invite-link';

export const MAX_WAITING_REQUESTS = 8;
export const JOINS_A_MINUTE = { fromOne: 10, shown: 30 };
/** How long a stranger who is not waiting for an answer may stay connected. */
const LOITERING_MS = 30_000;

/** The owner's side of joining. Until the user allows it, the asker is told nothing but yes or no. */
export class Admission {
  private readonly requests = new BehaviorSubject<readonly JoinRequest[]>([]);
  private readonly prompts = new RateLimit(JOINS_A_MINUTE.shown, 60_000);
  readonly requests$: Observable<readonly JoinRequest[]> = this.requests.asObservable();

  constructor(
    private readonly replica: Replica,
    private readonly switchboard: Switchboard,
    lifetime: Subscription,
    hasBusiness: (peer: PeerId) => boolean,
  ) {
    switchboard.opened$.subscribe((link) => {
      const { peer, wire } = link;
      const tries = new RateLimit(JOINS_A_MINUTE.fromOne, 60_000);
      link.on('join', (message) =>
        tries.allows() ? this.asked(link, message) : link.send({ type: 'refusal', reason: 'busy' }),
      );
      link.on('withdraw', () => void this.take(peer));
      const patrol = setInterval(() => {
        const waiting = this.requests.value.some((request) => request.peer === peer);
        if (!waiting && !switchboard.isWanted(peer) && !hasBusiness(peer)) wire.close();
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

  private async asked(link: Link, { notebook, secret, name, colour }: Message<'join'>): Promise<void> {
    const { library, membership, invitations, contacts } = this.replica;
    const { peer } = link;
    const refuse = (reason: Message<'refusal'>['reason']): void => link.send({ type: 'refusal', reason });
    this.take(peer);
    // Let in before, but the answer never arrived.
    if (notebook && library.get(notebook)?.trashed === false && membership.roleOf(notebook, peer))
      return this.welcome(peer, notebook);
    if (isPairing({ notebook, secret }) && isOwnDevice(contacts.get(peer)))
      return link.send({ type: 'paired' });

    const terms = secret ? invitations.redeem(secret, notebook, peer) : null;
    if (typeof terms === 'string') return refuse(terms);
    if (terms && !notebook) {
      link.send({ type: 'paired' });
      contacts.update(peer, { name, colour });
      return contacts.setPaired(peer, true);
    }
    const notebooks = library
      .active()
      .filter(
        ({ id, offered }) =>
          (offered || terms) && (notebook ?? id) === id && membership.roleOf(id) === 'owner',
      )
      .sort((a, b) => b.offered - a.offered)
      .map(({ id }) => id);
    if (!notebooks.length) return refuse('not-offered');
    if (notebook && terms?.once) {
      await membership.admit(notebook, peer, terms.role, name);
      return this.welcome(peer, notebook);
    }
    if (this.requests.value.length >= MAX_WAITING_REQUESTS || !this.prompts.allows()) return refuse('busy');
    this.requests.next([
      ...this.requests.value,
      { peer, name, colour, notebooks, role: terms?.role ?? 'editor' },
    ]);
  }

  private async allow({ peer, notebook, role }: EventOf<'join.allow'>): Promise<void> {
    const request = this.take(peer);
    if (!request) return;
    if (!this.replica.membership.roleOf(notebook, peer))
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
