import type { DataConnection } from 'peerjs';
import {
  BehaviorSubject,
  filter,
  firstValueFrom,
  fromEvent,
  interval,
  Subject,
  Subscription,
  type Observable,
} from 'rxjs';
import { randomId } from '../../bytes/ids';
import type { PeerId } from '../../identity/peer-id';
import { countConnection } from '../connection-count';
import { backOff, ConnectionError, type Channel, type SignallingState, type Transport } from '../transport';
import type { NetworkConfig } from './network-config';
import { PeerJsChannel } from './peerjs-channel';
import { Registration } from './peerjs-registration';

const DIAL_TIMEOUT_MS = 20_000;
const LONGEST_RETRY_MS = 10_000;
/** Losing the ID sooner than this counts as a failure, or two copies of one profile would take it in rapid turns. */
const STEADY_MS = 10_000;
/** `twinleaf serve` gives TURN credentials that last an hour. */
const RENEW_ICE_MS = 15 * 60_000;

export function signallingId(peer: PeerId): string {
  return `twinleaf-${peer}`;
}

/**
 * WebRTC through PeerJS. Its `reconnect` can hang, so each attempt is a new `Peer`; an old one is only
 * disconnected from the server, which leaves its channels open. A connection is made only for a device that has
 * answered a knock.
 */
export class PeerJsTransport implements Transport {
  private readonly state = new BehaviorSubject<SignallingState>('connecting');
  private readonly incoming = new Subject<Channel>();
  private readonly connections = new Set<DataConnection>();
  private readonly lifetime = new Subscription();
  private readonly closing = new AbortController();
  private registration: Registration | null = null;
  private registering = false;
  private failures = 0;
  private retry: ReturnType<typeof setTimeout> | undefined;

  readonly state$: Observable<SignallingState> = this.state.asObservable();
  readonly incoming$: Observable<Channel> = this.incoming.asObservable();

  constructor(
    private readonly self: PeerId,
    private readonly config: () => Promise<NetworkConfig>,
    private readonly tokenFor: (signalling: URL) => Promise<string> = async () => randomId(),
  ) {
    // After a change of network the socket may look open and be dead.
    this.lifetime.add(fromEvent(window, 'online').subscribe(() => this.startOver()));
    this.lifetime.add(
      fromEvent(document, 'visibilitychange').subscribe(() => this.registration ?? void this.register()),
    );
    this.lifetime.add(interval(RENEW_ICE_MS).subscribe(() => void this.renewIceServers()));
    void this.register();
  }

  async dial(target: PeerId, routine = false): Promise<Channel> {
    if (!this.registration) {
      void this.register();
      await firstValueFrom(this.state.pipe(filter(() => !this.registering)), { defaultValue: null });
    }
    const { registration } = this;
    if (!registration) throw new ConnectionError('signalling');
    const { peer } = registration;
    const isThere = await registration.knock(signallingId(target), routine);
    if (peer.disconnected) throw new ConnectionError('signalling');
    if (!isThere) throw new ConnectionError('unreachable');
    const connection = peer.connect(signallingId(target), { reliable: true, serialization: 'raw' });
    const hopeless = new AbortController();
    const giveUp = (): void => {
      if (!connection.peerConnection?.remoteDescription) hopeless.abort();
    };
    const onError = ({ type, message }: { type: string; message: string }): void => {
      if (type === 'peer-unavailable' && message.endsWith(connection.peer)) giveUp();
    };
    peer.on('error', onError).on('disconnected', giveUp);
    try {
      return await this.opened(connection, hopeless.signal);
    } catch (error) {
      throw peer.disconnected ? new ConnectionError('signalling') : error;
    } finally {
      peer.off('error', onError).off('disconnected', giveUp);
    }
  }

  close(): void {
    this.lifetime.unsubscribe();
    this.closing.abort();
    clearTimeout(this.retry);
    this.use(null);
    for (const connection of this.connections) connection.close();
    this.state.complete();
    this.incoming.complete();
  }

  private async renewIceServers(): Promise<void> {
    // Without new credentials the old ones serve for as long as they can.
    const config = await this.config().catch(() => null);
    if (config && this.registration)
      Object.assign(this.registration.peer.options.config as object, { iceServers: config.iceServers });
  }

  private startOver(): void {
    this.use(null);
    this.failures = 0;
    void this.register();
  }

  private async register(): Promise<void> {
    if (this.registering || this.lifetime.closed) return;
    this.registering = true;
    clearTimeout(this.retry);
    if (!this.registration && !this.failures) this.state.next('connecting');
    const id = signallingId(this.self);
    // A configuration that cannot be fetched is retried, and shown, like a server that cannot be reached.
    const config = await this.config().catch(() => null);
    const { signal } = this.closing;
    const own = config
      ? await Registration.open(id, await this.tokenFor(config.signalling), config, signal)
      : 'failed';
    if (own instanceof Registration) {
      this.use(own);
    } else if (config && own === 'taken' && !this.registration) {
      // Someone holds the ID with another token. Dialling out works under any ID, because the handshake
      // proves who is calling.
      const temporary = await Registration.open(`${id}-${randomId()}`, randomId(), config, signal);
      if (temporary instanceof Registration) this.use(temporary);
    }
    this.registering = false;
    if (this.lifetime.closed) return this.use(null);
    if (!(own instanceof Registration)) this.registerLater();
    this.state.next(this.registration ? 'online' : 'unreachable');
  }

  private registerLater(): void {
    clearTimeout(this.retry);
    this.retry = setTimeout(() => void this.register(), backOff(this.failures++, LONGEST_RETRY_MS));
  }

  private use(registration: Registration | null): void {
    const [previous, peer, since] = [this.registration, registration?.peer, performance.now()];
    this.registration = registration;
    previous?.peer.disconnect();
    peer?.on('call', (call) => call.close());
    peer?.on('connection', (connection) => {
      if (connection.serialization !== 'raw') return connection.close();
      // A call that never opens is the caller's to report.
      this.opened(connection).then(
        (channel) => this.incoming.next(channel),
        () => undefined,
      );
    });
    peer?.on('disconnected', () => {
      if (this.registration !== registration) return;
      this.registration = null;
      if (performance.now() - since > STEADY_MS) this.failures = 0;
      this.state.next('connecting');
      this.registerLater();
    });
  }

  private opened(connection: DataConnection, hopeless?: AbortSignal): Promise<Channel> {
    countConnection(connection.peerConnection ?? connection);
    this.connections.add(connection);
    return new Promise((resolve, reject) => {
      const fail = (): void => {
        const answered = connection.peerConnection?.remoteDescription;
        reject(new ConnectionError(answered ? 'no-route' : 'dropped'));
        clearTimeout(timer);
        connection.close();
        this.connections.delete(connection);
      };
      const timer = setTimeout(fail, DIAL_TIMEOUT_MS);
      hopeless?.addEventListener('abort', fail);
      connection.on('error', fail).on('close', fail);
      const handOver = (): void => {
        const { peerConnection } = connection;
        // On a busy device Chromium can open the channel before it shows the answer, with its fingerprint.
        if (!peerConnection.remoteDescription) {
          return peerConnection.addEventListener('signalingstatechange', handOver, { once: true });
        }
        clearTimeout(timer);
        resolve(new PeerJsChannel(connection));
      };
      connection.once('open', handOver);
    });
  }
}
