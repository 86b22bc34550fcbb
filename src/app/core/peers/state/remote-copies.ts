import type { Observable, Subscription } from 'rxjs';
import type { BusEvent } from '../../bus/events';
import type { PeerId } from '../../identity/peer-id';
import type { PeerPresence, Presence } from './network-state';

/** One kind of place that keeps notebooks and is no device. The networking tab runs it, and reports to every tab. */
export interface RemoteCopies {
  /** Who is known to be present through it. It emits at once. */
  readonly peers$: Observable<readonly PeerPresence[]>;
  /** Whether it is a member of notebooks under this ID, which is then nobody to dial. */
  speaksAs(peer: PeerId): boolean;
  run(own$: Observable<Presence | null>): Subscription;
  /** Is given the events that can be believed, and picks out its reports. */
  hear(event: BusEvent): void;
  /** The last that it heard. */
  report(): BusEvent;
  forget(): void;
}
