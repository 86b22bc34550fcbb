import { BehaviorSubject, map, merge, type Observable, type Subscription } from 'rxjs';
import { randomId } from '../../bytes/ids';
import { nameOf } from '../../identity/contacts';
import type { PeerId } from '../../identity/peer-id';
import type { Link } from '../../links/link';
import type { Switchboard } from '../../links/switchboard';
import type { Approach } from '../state/network-state';
import { isKnown, type Replica } from '../state/replica';

export const MAX_APPROACHES = 8;

/** Names and colours between members and contacts, requests to become a contact, and invitations to contacts. */
export class Acquaintance {
  private readonly approaches = new BehaviorSubject<readonly Approach[]>([]);
  private readonly introduced = new WeakSet<Link>();
  readonly approaches$: Observable<readonly Approach[]> = this.approaches.asObservable();
  /** Those who have introduced themselves over the link that is open now. */
  readonly connected$: Observable<PeerId[]>;

  constructor(
    private readonly replica: Replica,
    private readonly switchboard: Switchboard,
    lifetime: Subscription,
  ) {
    const { bus, contacts, settings, invitations, membership, library } = replica;
    this.connected$ = merge(switchboard.links$, contacts.rows$).pipe(
      map(() => switchboard.links.filter((link) => this.introduced.has(link)).map(({ peer }) => peer)),
    );
    switchboard.opened$.subscribe((link) => this.listen(link));
    const reasons$ = merge(
      switchboard.links$,
      contacts.rows$,
      settings.values$,
      invitations.rows$,
      membership.grants.rows$,
      library.entries$,
    );
    lifetime.add(reasons$.subscribe(() => switchboard.links.forEach((link) => this.speak(link))));
    lifetime.add(bus.on('approach.answer').subscribe(({ peer, accepted }) => this.answer(peer, accepted)));
  }

  isWaiting(peer: PeerId): boolean {
    return this.approaches.value.some((approach) => approach.peer === peer);
  }

  private speak(link: Link): void {
    const { contacts, settings, invitations, library } = this.replica;
    const { name, colour } = settings.values;
    if (!isKnown(this.replica, link.peer)) return;
    const asking = contacts.get(link.peer)?.asked === 'waiting';
    // Said again after their own introduction, because the first may have come before they knew who we are.
    link.tell('profile', { type: 'profile', name, colour, asking, known: this.introduced.has(link) });
    for (const { secret, notebook } of invitations.open().filter((terms) => terms.for === link.peer)) {
      if (notebook)
        link.tell(secret, {
          type: 'invite',
          notebook,
          secret,
          title: library.get(notebook)?.name.slice(0, 200) ?? '',
        });
    }
  }

  private listen(link: Link): void {
    const { contacts } = this.replica;
    const { peer } = link;
    link.on('profile', ({ name, colour, asking }) => {
      if (!isKnown(this.replica, peer))
        return asking && !link.hasTold('rebuff')
          ? this.ask({ peer, name, colour, invitation: null })
          : undefined;
      this.introduced.add(link);
      contacts.update(peer, { name, colour, lastSeen: Date.now(), asked: null, removed: false });
    });
    link.on('rebuff', () => {
      if (contacts.get(peer)?.asked === 'waiting') contacts.update(peer, { asked: 'declined' });
      this.replica.invitations.withdrawFrom(peer);
    });
    link.on('invite', (invitation) => {
      const contact = contacts.isWelcome(peer) && contacts.get(peer);
      if (contact && !this.replica.membership.roleOf(invitation.notebook))
        this.ask({ peer, name: nameOf(contact), colour: contact.colour, invitation });
    });
    void link.wire.closed.then(() => {
      if (this.introduced.has(link)) contacts.update(peer, { lastSeen: Date.now() });
      if (!this.switchboard.linkTo(peer)?.wire.isOpen) this.take(peer);
    });
  }

  private ask(approach: Approach): void {
    this.take(approach.peer);
    if (this.approaches.value.length < MAX_APPROACHES)
      this.approaches.next([...this.approaches.value, approach]);
  }

  private answer(peer: PeerId, accepted: boolean): void {
    const approach = this.take(peer);
    const link = this.switchboard.linkTo(peer);
    if (!approach) return;
    const { name, colour, invitation } = approach;
    if (!accepted)
      return invitation ? link?.send({ type: 'rebuff' }) : link?.tell('rebuff', { type: 'rebuff' });
    if (!invitation) return this.replica.contacts.update(peer, { name, colour, removed: false, asked: null });
    this.replica.bus.dispatch({
      type: 'join.request',
      attempt: randomId(),
      invitation: { peer, notebook: invitation.notebook, secret: invitation.secret },
    });
  }

  private take(peer: PeerId): Approach | undefined {
    const approach = this.approaches.value.find((each) => each.peer === peer);
    if (approach) this.approaches.next(this.approaches.value.filter((each) => each !== approach));
    return approach;
  }
}
