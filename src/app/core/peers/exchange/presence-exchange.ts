import { combineLatest, merge, Subject, type Observable, type Subscription } from 'rxjs';
import { nameOf } from '../../identity/contacts';
import type { PeerId } from '../../identity/peer-id';
import type { Link } from '../../links/link';
import { RateLimit } from '../../links/rate-limit';
import type { PeerPresence, Presence } from '../state/network-state';
import type { Replica } from '../state/replica';
import type { Exchange } from './exchange';
import type { Synchronizer } from './synchronizer';

/** Three times what this app sends. Of any more, only the last is shown, with the next change. */
export const PRESENCE_A_SECOND = 60;

/**
 * Tells members where we are, and collects the same from them. Presence belongs to the link that it came over, so
 * nobody can move another's cursor, and it ends when the link does.
 */
export class PresenceExchange {
  private readonly peers = new Subject<readonly PeerPresence[]>();
  private readonly heard = new WeakMap<Link, Presence | null>();
  private exchanges: ReadonlyMap<PeerId, Exchange> = new Map();
  readonly peers$: Observable<readonly PeerPresence[]> = this.peers.asObservable();

  constructor(
    private readonly replica: Replica,
    synchronizer: Synchronizer,
    lifetime: Subscription,
    own$: Observable<Presence | null>,
  ) {
    synchronizer.started$.subscribe(({ link }) => {
      const limit = new RateLimit(PRESENCE_A_SECOND, 1000);
      link.on('presence', ({ presence }) => {
        this.heard.set(link, presence);
        if (limit.allows()) this.publish();
      });
    });
    lifetime.add(
      combineLatest([synchronizer.exchanges$, own$]).subscribe(([exchanges, own]) => {
        this.exchanges = exchanges;
        for (const exchange of exchanges.values()) {
          if (!exchange.liveNotebooks.length) continue;
          exchange.link.tell('presence', {
            type: 'presence',
            presence: own && exchange.isLive(own.notebook) ? own : null,
          });
        }
      }),
    );
    lifetime.add(merge(synchronizer.exchanges$, replica.contacts.rows$).subscribe(() => this.publish()));
  }

  private publish(): void {
    this.peers.next(
      [...this.exchanges].flatMap(([peer, exchange]) => {
        const presence = this.heard.get(exchange.link);
        const contact = this.replica.contacts.get(peer);
        if (!presence || !contact || !exchange.isLive(presence.notebook)) return [];
        return [{ ...presence, peer, name: nameOf(contact), colour: contact.colour }];
      }),
    );
  }
}
