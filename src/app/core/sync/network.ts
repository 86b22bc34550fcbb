import { combineLatest, Subscription, type Observable } from 'rxjs';
import { Admission } from './admission';
import { Joining, type JoinAttempt } from './joining';
import type { Presence } from './network-state';
import { PresenceExchange } from './presence-exchange';
import type { Replica } from './replica';
import { Switchboard } from './switchboard';
import { Synchronizer } from './synchronizer';
import type { Transport } from './transport';

export interface Intentions {
  readonly attempts$: Observable<JoinAttempt | null>;
  readonly presence$: Observable<Presence | null>;
}

/** Joins the bus to other devices, until the subscription ends. */
export function runNetwork(replica: Replica, transport: Transport, intentions: Intentions): Subscription {
  const { bus } = replica;
  const lifetime = new Subscription();
  const switchboard = new Switchboard(transport, replica.device);
  const synchronizer = new Synchronizer(replica, switchboard, lifetime);
  const joining = new Joining(replica, switchboard, lifetime, intentions.attempts$);
  const admission = new Admission(replica, switchboard, lifetime, (peer) => joining.isCalling(peer));
  const presence = new PresenceExchange(replica, switchboard, synchronizer, lifetime, intentions.presence$);

  lifetime.add(presence.peers$.subscribe((peers) => bus.dispatch({ type: 'network.presence', peers })));
  lifetime.add(
    combineLatest([
      transport.state$,
      synchronizer.exchanges$,
      admission.requests$,
      joining.progress$,
    ]).subscribe(([signalling, exchanges, requests, join]) => {
      const connected = [...exchanges]
        .filter(([, exchange]) => exchange.sharesAnything)
        .map(([peer]) => peer);
      bus.dispatch({ type: 'network.state', state: { signalling, connected, requests, join } });
    }),
  );
  lifetime.add(() => switchboard.close());
  return lifetime;
}
