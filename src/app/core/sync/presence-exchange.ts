import { combineLatest, Subject, type Observable, type Subscription } from 'rxjs';
import type { PeerId } from '../identity/peer-id';
import type { Exchange } from './exchange';
import type { Link } from './link';
import type { Message } from './messages';
import type { PeerPresence, Presence } from './network-state';
import type { Replica } from './replica';
import type { Switchboard } from './switchboard';
import type { Synchronizer } from './synchronizer';

/**
 * Tells members who we are and where, and collects the same from them. Presence belongs to the link that
 * it came over, so nobody can move another's cursor, and it ends when the link does.
 */
export class PresenceExchange {
  private readonly peers = new Subject<readonly PeerPresence[]>();
  private readonly heard = new WeakMap<Link, Presence | null>();
  private readonly told = new WeakMap<Link, Map<string, string>>();
  private exchanges: ReadonlyMap<PeerId, Exchange> = new Map();
  readonly peers$: Observable<readonly PeerPresence[]> = this.peers.asObservable();

  constructor(
    private readonly replica: Replica,
    switchboard: Switchboard,
    synchronizer: Synchronizer,
    lifetime: Subscription,
    own$: Observable<Presence | null>,
  ) {
    switchboard.opened$.subscribe((link) => this.listen(link));
    lifetime.add(
      synchronizer.exchanges$.subscribe((exchanges) => {
        this.exchanges = exchanges;
        this.publish();
      }),
    );
    lifetime.add(
      combineLatest([synchronizer.exchanges$, replica.settings.values$, own$]).subscribe(
        ([exchanges, { name, colour }, own]) => {
          for (const exchange of exchanges.values()) {
            if (!exchange.sharesAnything) continue;
            this.tell(exchange.link, { type: 'profile', name, colour });
            this.tell(exchange.link, {
              type: 'presence',
              presence: own && exchange.isLive(own.notebook) ? own : null,
            });
          }
        },
      ),
    );
  }

  private listen(link: Link): void {
    const { contacts } = this.replica;
    const { peer } = link;
    link.on('profile', ({ name, colour }) => {
      if (!this.exchanges.get(peer)?.sharesAnything) return;
      contacts.update(peer, { id: peer, name, colour, lastSeen: Date.now() });
      this.publish();
    });
    link.on('presence', ({ presence }) => {
      this.heard.set(link, presence);
      this.publish();
    });
    void link.wire.closed.then(() => {
      if (contacts.get(peer)) contacts.update(peer, { lastSeen: Date.now() });
    });
  }

  /** Sends a message unless it is what the peer was told last. */
  private tell(link: Link, message: Message): void {
    const told = this.told.get(link) ?? new Map<string, string>();
    const json = JSON.stringify(message);
    if (told.get(message.type) !== json) link.send(message);
    this.told.set(link, told.set(message.type, json));
  }

  private publish(): void {
    this.peers.next(
      [...this.exchanges].flatMap(([peer, exchange]) => {
        const presence = this.heard.get(exchange.link);
        const contact = this.replica.contacts.get(peer);
        if (!presence || !contact || !exchange.isLive(presence.notebook)) return [];
        return [{ ...presence, peer, name: contact.name, colour: contact.colour }];
      }),
    );
  }
}
