import { BehaviorSubject, Subject, type Observable, type Subscription } from 'rxjs';
import type { PeerId } from '../../identity/peer-id';
import type { Route } from '../../identity/settings-schema';
import {
  ConnectionError,
  type Channel,
  type ConnectionFailure,
  type SignallingState,
  type Transport,
} from '../transport';
import type { NetworkConfig } from './network-config';
import { PeerJsTransport } from './peerjs-transport';
import { signallingToken } from './signalling-token';

/** The most telling first. */
const FAILURES: readonly ConnectionFailure[] = ['no-route', 'dropped', 'unreachable', 'signalling'];
const OWN = '';

/** This device's own signalling server, and those that its invitations named. A peer is sought on all of them. */
export class RoutedTransport implements Transport {
  private readonly state = new BehaviorSubject<SignallingState>('connecting');
  private readonly incoming = new Subject<Channel>();
  private readonly parts = new Map<string, { transport: Transport; state: SignallingState }>();
  private readonly subscription: Subscription;
  private routes: readonly Route[] = [];
  private reviewed: Promise<void> = Promise.resolve();

  readonly state$: Observable<SignallingState> = this.state.asObservable();
  readonly incoming$: Observable<Channel> = this.incoming.asObservable();

  constructor(
    private readonly self: PeerId,
    private readonly own: () => Promise<NetworkConfig>,
    routes$: Observable<readonly Route[]>,
    private readonly relayOnly: boolean,
  ) {
    this.subscription = routes$.subscribe((routes) => {
      this.routes = routes;
      this.reviewed = this.reviewed.then(() => this.review());
    });
    this.add(OWN, own);
  }

  async dial(peer: PeerId, routine?: boolean): Promise<Channel> {
    await this.reviewed;
    const dials = Array.from(this.parts.values(), ({ transport }) => transport.dial(peer, routine));
    const channel = await Promise.any(dials).catch(({ errors }: AggregateError) => {
      throw new ConnectionError(
        FAILURES.find((failure) => errors.some((error: ConnectionError) => error.failure === failure)) ??
          'signalling',
      );
    });
    // The others' failures no longer matter.
    for (const dial of dials)
      dial.then(
        (other) => other === channel || other.close(),
        () => undefined,
      );
    return channel;
  }

  close(): void {
    this.subscription.unsubscribe();
    for (const { transport } of this.parts.values()) transport.close();
  }

  /** A route that is no longer needed stays until the network starts anew, since links may be running over it. */
  private async review(): Promise<void> {
    if (!this.routes.length) return;
    // Without its own configuration this device can still use a route.
    const own = await this.own().catch(() => null);
    for (const { signalling } of this.subscription.closed ? [] : this.routes) {
      if (signalling === own?.signalling.href || this.parts.has(signalling)) continue;
      this.add(signalling, async () => ({
        signalling: new URL(signalling),
        iceServers: own?.iceServers ?? [],
      }));
    }
  }

  private add(name: string, base: () => Promise<NetworkConfig>): void {
    const config = async (): Promise<NetworkConfig> => {
      const { signalling, iceServers } = await base();
      const more = this.routes
        .filter((route) => route.signalling === signalling.href)
        .flatMap((route) => route.iceServers);
      const distinct = new Map([...iceServers, ...more].map((server) => [JSON.stringify(server), server]));
      return { signalling, iceServers: [...distinct.values()], relayOnly: this.relayOnly };
    };
    const part = {
      transport: new PeerJsTransport(this.self, config, signallingToken),
      state: 'connecting' as SignallingState,
    };
    this.parts.set(name, part);
    part.transport.incoming$.subscribe((channel) => this.incoming.next(channel));
    part.transport.state$.subscribe((state) => {
      // Each server that comes online is a reason to dial everyone again.
      if (state === 'online' && part.state !== 'online') this.state.next('connecting');
      part.state = state;
      const states = Array.from(this.parts.values(), (each) => each.state);
      this.state.next(
        (['online', 'connecting'] as const).find((best) => states.includes(best)) ?? 'unreachable',
      );
    });
  }
}
