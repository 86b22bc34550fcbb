import { combineLatest, map, merge, startWith, Subscription, switchMap, timer, type Observable } from 'rxjs';
import type { CallState } from '../links/call-messages';
import { Switchboard } from '../links/switchboard';
import type { Transport } from '../links/transport';
import { Acquaintance } from './admission/acquaintance';
import { Admission } from './admission/admission';
import { Joining } from './admission/joining';
import { keepDevicesInStep } from './admission/pairing';
import { AttachmentExchange } from './exchange/attachment-exchange';
import { exchangeCalls } from './exchange/call-exchange';
import { FileDrops } from './exchange/file-drops';
import { exchangeObjects } from './exchange/object-exchange';
import { PresenceExchange } from './exchange/presence-exchange';
import { exchangeReceipts } from './exchange/receipts';
import { Synchronizer } from './exchange/synchronizer';
import type { JoinAttempt, LinkState, Presence } from './state/network-state';
import { wantedPeers, type Replica } from './state/replica';

export interface Intentions {
  readonly attempts$: Observable<JoinAttempt | null>;
  readonly presence$: Observable<Presence | null>;
  readonly call$: Observable<CallState | null>;
}

const MEASURE_EVERY_MS = 3000;

/** Joins the bus to other devices, until the subscription ends. */
export function runNetwork(replica: Replica, transport: Transport, intentions: Intentions): Subscription {
  const { bus, contacts, library, membership } = replica;
  const lifetime = new Subscription();
  const switchboard = new Switchboard(transport, replica.device, (peer) => !!contacts.get(peer)?.blocked);
  const synchronizer = new Synchronizer(replica, switchboard, lifetime);
  const acquaintance = new Acquaintance(replica, switchboard, lifetime);
  const joining = new Joining(replica, switchboard, lifetime, intentions.attempts$);
  const admission = new Admission(
    replica,
    switchboard,
    lifetime,
    (peer) => joining.isCalling(peer) || acquaintance.isWaiting(peer),
  );
  const presence = new PresenceExchange(replica, synchronizer, lifetime, intentions.presence$);
  const attachments = new AttachmentExchange(replica, synchronizer, lifetime);
  synchronizer.started$.subscribe((exchange) => exchangeReceipts(exchange, replica));
  synchronizer.started$.subscribe((exchange) => exchangeObjects(exchange, replica));
  keepDevicesInStep(replica, switchboard, lifetime);

  lifetime.add(
    merge(library.entries$, membership.grants.rows$, contacts.rows$).subscribe(() =>
      switchboard.want(wantedPeers(replica)),
    ),
  );
  lifetime.add(presence.peers$.subscribe((peers) => bus.dispatch({ type: 'network.presence', peers })));
  lifetime.add(
    combineLatest({
      signalling: transport.state$,
      connected: acquaintance.connected$,
      links: linkStates(switchboard),
      calls: exchangeCalls(replica, synchronizer, lifetime, intentions.call$),
      drops: new FileDrops(replica, synchronizer, lifetime).drops$,
      downloads: attachments.downloads$,
      requests: admission.requests$,
      approaches: acquaintance.approaches$,
      join: joining.progress$,
    }).subscribe((state) => bus.dispatch({ type: 'network.state', state })),
  );
  lifetime.add(() => switchboard.close());
  return lifetime;
}

function linkStates(switchboard: Switchboard): Observable<LinkState[]> {
  return switchboard.links$.pipe(
    switchMap(({ size }) => (size ? timer(300, MEASURE_EVERY_MS) : timer(0))),
    map(() => switchboard.links),
    switchMap((links) =>
      Promise.all(
        links.map(async ({ peer, wire }) => ({
          peer,
          roundTrip: wire.roundTrip,
          relayed: await wire.channel.isRelayed(),
        })),
      ),
    ),
    startWith([]),
  );
}
