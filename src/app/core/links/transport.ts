import type { Observable } from 'rxjs';
import type { PeerId } from '../identity/peer-id';

export type SignallingState = 'idle' | 'connecting' | 'online' | 'unreachable';
export type ConnectionFailure =
  'signalling' | 'unreachable' | 'no-route' | 'impostor' | 'version' | 'dropped' | 'busy';

export interface ChannelListener {
  frame(bytes: Uint8Array): void;
  bulk(bytes: Uint8Array): void;
  closed(): void;
}

/** A reliable, ordered pipe for frames of at most 16,000 bytes. */
export interface Lane {
  /** Never throws: on a closed channel it does nothing. */
  send(frame: Uint8Array): void;
  /** Resolves when little is left to send, or the channel has closed. */
  drained(): Promise<void>;
}

/** A lane for messages, and a second one for files. It does not know who is at the other end. */
export interface Channel extends Lane {
  /** Name the two ends of the encryption. Someone in the middle cannot make both sides see the same pair. */
  readonly fingerprints: { readonly local: string; readonly remote: string };
  readonly bulk: Lane;
  /** Whether it runs through a TURN server, if that is known. */
  isRelayed(): Promise<boolean | null>;
  /** Call it in the task that handed over the channel, or in one of its microtasks. */
  listen(listener: ChannelListener): void;
  close(): void;
}

export interface Transport {
  readonly state$: Observable<SignallingState>;
  readonly incoming$: Observable<Channel>;
  /** Rejects with a `ConnectionError`. A `routine` dial, which nobody is waiting for, gives way to the others. */
  dial(peer: PeerId, routine?: boolean): Promise<Channel>;
  close(): void;
}

export class ConnectionError extends Error {
  constructor(readonly failure: ConnectionFailure) {
    super(`Could not connect: ${failure}`);
  }
}

/** Doubles with each failure, with jitter so that peers who lost a server together do not return together. */
export function backOff(failures: number, longestMs: number): number {
  return Math.min(longestMs, 500 * 2 ** failures) * (0.5 + Math.random() / 2);
}
