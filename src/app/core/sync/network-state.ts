import type { Point } from '../canvas/geometry';
import type { Grant } from '../identity/membership';
import type { PeerId } from '../identity/peer-id';
import type { Profile } from '../identity/settings-schema';
import type { Anchor } from '../text/anchor';

// One tab talks to the network. These events are how every tab, that one too, instructs and watches it.

export type SignallingState = 'idle' | 'connecting' | 'online' | 'unreachable';

export interface Invitation {
  readonly peer: PeerId;
  /** Null when joining by peer ID: the owner then chooses. */
  readonly notebook: string | null;
}

export type JoinFailure =
  | 'signalling'
  | 'unreachable'
  | 'no-route'
  | 'impostor'
  | 'version'
  | 'declined'
  | 'not-offered'
  | 'busy'
  | 'dropped';

export type JoinProgress = { readonly attempt: string } & (
  | { readonly phase: 'connecting' | 'waiting' }
  | { readonly phase: 'joined'; readonly notebook: string }
  | { readonly phase: 'failed'; readonly failure: JoinFailure }
);

/** Someone waiting to be let in. */
export interface JoinRequest extends Profile {
  readonly peer: PeerId;
  /** The notebooks that the request can be about, the likeliest first. */
  readonly notebooks: readonly string[];
}

export interface NetworkState {
  readonly signalling: SignallingState;
  readonly connected: readonly PeerId[];
  readonly requests: readonly JoinRequest[];
  readonly join: JoinProgress | null;
}

export const NO_NETWORK: NetworkState = { signalling: 'idle', connected: [], requests: [], join: null };

/** Of a longer stroke, peers see only the end until it is finished. */
export const MAX_LIVE_POINTS = 1500;

/** Where someone is. Never stored. */
export interface Presence {
  readonly notebook: string;
  readonly page: string;
  /** `text` names the Y.Text, where that is not a block page's own. */
  readonly selection: { readonly text?: string; readonly anchor: Anchor; readonly head: Anchor } | null;
  /** On a canvas: the pointer, and the stroke being drawn, encoded and in base 64. */
  readonly pointer?: Point;
  readonly ink?: string;
}

export interface PeerPresence extends Presence, Profile {
  readonly peer: PeerId;
}

export type NetworkAction =
  | { readonly type: 'join.request'; readonly attempt: string; readonly invitation: Invitation }
  | { readonly type: 'join.end' }
  | {
      readonly type: 'join.allow';
      readonly peer: PeerId;
      readonly notebook: string;
      readonly role: Grant['role'];
    }
  | { readonly type: 'join.decline'; readonly peer: PeerId }
  | { readonly type: 'presence.announce'; readonly presence: Presence | null };

export type NetworkFact =
  | { readonly type: 'network.state'; readonly state: NetworkState }
  | { readonly type: 'network.presence'; readonly peers: readonly PeerPresence[] };
