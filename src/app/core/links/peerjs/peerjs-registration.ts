import { Peer } from 'peerjs';
import { randomId } from '../../bytes/ids';
import { RateLimit } from '../rate-limit';
import type { NetworkConfig } from './network-config';

const REGISTER_TIMEOUT_MS = 10_000;
const ECHO_EVERY_MS = 250;
const KNOCK_TIMEOUT_MS = 15_000;
/** In ten seconds. Twice their sum, for the edges of a window, is still well under the 1,000 that `twinleaf serve` takes. */
export const [URGENT_KNOCKS, ROUTINE_KNOCKS] = [200, 100];
const PACE_MS = 500;
/** How the connection IDs of knocks and echoes begin. */
const [KNOCK, ECHO] = ['knock-', 'echo-'];
/** A session with no media, which a browser answers without looking for a route. */
const EMPTY_OFFER = { type: 'offer', sdp: 'v=0\r\no=- 1 1 IN IP4 0.0.0.0\r\ns=-\r\nt=0 0\r\n' };

/** Another device wrote the payload, so it may be anything. */
interface ServerMessage {
  readonly type?: string;
  readonly src?: string;
  readonly payload?: { readonly connectionId?: unknown; readonly sdp?: unknown } | null;
}

interface Knock {
  readonly target: string;
  readonly settle: (isThere: boolean) => void;
}

/**
 * One ID on one signalling server, and the means to ask there for another without making a connection.
 *
 * A knock is an offer of nothing. This class answers one by itself. A device that knows no knocks answers it as it
 * does any offer, and is then told to drop it. A socket that is dead, or in a frozen tab, gives no answer.
 */
export class Registration {
  /** By connection ID. */
  private readonly knocks = new Map<string, Knock>();
  private readonly urgent = new RateLimit(URGENT_KNOCKS, 10_000);
  private readonly routine = new RateLimit(ROUTINE_KNOCKS, 10_000);
  private readonly echo = ECHO + randomId();

  private constructor(readonly peer: Peer) {
    // Ahead of PeerJS, which makes a connection for every offer.
    const [toPeerJs] = peer.socket.listeners('message');
    peer.socket.removeAllListeners('message').on('message', (message: ServerMessage) => {
      if (!this.take(message)) toPeerJs?.(message);
    });
    peer.on('disconnected', () => this.knocks.forEach(({ settle }) => settle(false)));
  }

  /** With the token of the socket that holds the ID, it takes that socket's place. */
  static open(
    id: string,
    token: string,
    { signalling, iceServers, relayOnly }: NetworkConfig,
    signal?: AbortSignal,
  ): Promise<Registration | 'taken' | 'failed'> {
    const secure = signalling.protocol === 'https:';
    return new Promise<Registration | 'taken' | 'failed'>((resolve) => {
      if (signal?.aborted) return resolve('failed');
      const peer = new Peer(id, {
        host: signalling.hostname,
        port: Number(signalling.port) || (secure ? 443 : 80),
        path: signalling.pathname,
        key: signalling.searchParams.get('key') ?? 'peerjs',
        token,
        secure,
        // Always given: without it PeerJS contacts public STUN and TURN hosts.
        config: { iceServers, iceTransportPolicy: relayOnly ? 'relay' : 'all' },
      });
      const registration = new Registration(peer);
      const settle = (outcome: Registration | 'taken' | 'failed'): void => {
        clearTimeout(timer);
        clearInterval(echoes);
        signal?.removeEventListener('abort', fail);
        peer.off('error', fail);
        if (outcome !== registration) peer.destroy();
        resolve(outcome);
      };
      const fail = ({ type }: { type: string }): void =>
        settle(type === 'unavailable-id' ? 'taken' : 'failed');
      const timer = setTimeout(() => settle('failed'), REGISTER_TIMEOUT_MS);
      // A stock PeerServer does not greet a socket that takes another's place. A message to oneself shows that it has.
      const echoes = setInterval(() => registration.send('ANSWER', id, registration.echo), ECHO_EVERY_MS);
      signal?.addEventListener('abort', fail);
      peer.on('error', fail).once('open', () => settle(registration));
      // A browser that refuses the socket outright (an insecure address, say) throws here.
    }).catch(() => 'failed');
  }

  /** Whether a running device has that ID. Knocks wait their turn when there are many. */
  async knock(target: string, routine: boolean): Promise<boolean> {
    while (!this.peer.disconnected && !(routine ? this.routine : this.urgent).allows())
      await new Promise((resolve) => setTimeout(resolve, PACE_MS));
    if (this.peer.disconnected) return false;
    return new Promise((resolve) => {
      const id = KNOCK + randomId();
      const settle = (isThere: boolean): void => {
        clearTimeout(timer);
        this.knocks.delete(id);
        resolve(isThere);
      };
      const timer = setTimeout(() => settle(false), KNOCK_TIMEOUT_MS);
      this.knocks.set(id, { target, settle });
      this.send('OFFER', target, id, { type: 'data', serialization: 'raw', sdp: EMPTY_OFFER });
    });
  }

  /** Whether the message is none of PeerJS's business. */
  private take({ type, src = '', payload }: ServerMessage): boolean {
    const id = String(payload?.connectionId);
    if (type === 'EXPIRE')
      for (const { target, settle } of this.knocks.values()) if (target === src) settle(false);
    if (id === this.echo && !this.peer.open) {
      // The server still counts from the last heartbeat of the socket before.
      this.peer.socket.send({ type: 'HEARTBEAT' });
      this.peer.socket.emit('message', { type: 'OPEN' });
    }
    if (!id.startsWith(KNOCK)) return id.startsWith(ECHO);
    if (type === 'OFFER' && payload?.sdp) this.send('ANSWER', src, id);
    const knock = this.knocks.get(id);
    if (type === 'ANSWER' && knock?.target === src) {
      // PeerJS closes a connection whose ID is offered again, and makes none for an offer without a type.
      if (payload?.sdp) this.send('OFFER', src, id);
      knock.settle(true);
    }
    return true;
  }

  private send(type: 'OFFER' | 'ANSWER', dst: string, connectionId: string, more?: object): void {
    this.peer.socket.send({ type, dst, payload: { ...more, connectionId } });
  }
}
