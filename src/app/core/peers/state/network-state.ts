import type { Point, Rect } from '../../canvas/geometry';
import type { Role } from '../../identity/grant';
import type { PeerId } from '../../identity/peer-id';
import type { Profile, Route } from '../../identity/settings-schema';
import type { REFUSALS } from '../../links/messages';
import type { ConnectionFailure, SignallingState } from '../../links/transport';
import type { Anchor } from '../../text/flat/anchor';
import type { Caller } from './call-state';

// One tab talks to the network. These events are how every tab, that one too, instructs and watches it.

export interface Invitation {
  readonly peer: PeerId;
  /** Null when joining by peer ID, where the owner chooses, and with a `secret` when pairing. */
  readonly notebook: string | null;
  readonly secret?: string;
  readonly route?: Route;
}

export type JoinFailure = (typeof REFUSALS)[number] | ConnectionFailure;

/** `away`: whoever made the link is not online, and is being waited for. */
export type JoinProgress = { readonly attempt: string } & (
  | { readonly phase: 'connecting' | 'away' | 'waiting' }
  | { readonly phase: 'joined'; readonly notebook: string | null }
  | { readonly phase: 'failed'; readonly failure: JoinFailure }
);

/** Someone waiting to be let in. */
export interface JoinRequest extends Profile {
  readonly peer: PeerId;
  /** The notebooks that the request can be about, the likeliest first. */
  readonly notebooks: readonly string[];
  /** That of their invitation. */
  readonly role: Role;
}

/** Someone who asks to be a contact, or a contact who invites this device into a notebook. */
export interface Approach extends Profile {
  readonly peer: PeerId;
  readonly invitation: { readonly notebook: string; readonly title: string; readonly secret: string } | null;
}

export interface LinkState {
  readonly peer: PeerId;
  /** In milliseconds. Both are null until they are known. */
  readonly roundTrip: number | null;
  readonly relayed: boolean | null;
}

/** An attachment on its way here. */
export interface Download {
  readonly notebook: string;
  readonly hash: string;
  readonly name: string;
  readonly size: number;
  readonly received: number;
}

/** A file sent straight to a contact, or by one. */
export interface Drop {
  readonly id: string;
  readonly peer: PeerId;
  readonly name: string;
  readonly size: number;
  readonly incoming: boolean;
  readonly phase: 'offered' | 'moving' | 'done' | 'declined' | 'cancelled' | 'failed';
  readonly moved: number;
  /** Once it has arrived and been verified. */
  readonly file?: Blob;
}

export interface NetworkState {
  /** Those in a call that is open to this device. */
  readonly calls: readonly Caller[];
  readonly drops: readonly Drop[];
  readonly signalling: SignallingState;
  /** Members and contacts, and no strangers. */
  readonly connected: readonly PeerId[];
  readonly links: readonly LinkState[];
  readonly downloads: readonly Download[];
  readonly requests: readonly JoinRequest[];
  readonly approaches: readonly Approach[];
  readonly join: JoinProgress | null;
}

export const NO_NETWORK: NetworkState = {
  signalling: 'idle',
  connected: [],
  calls: [],
  drops: [],
  links: [],
  downloads: [],
  requests: [],
  approaches: [],
  join: null,
};

/** Of a longer stroke, peers see only the end until it is finished. */
export const MAX_LIVE_POINTS = 1500;

/** Where someone is. Never stored. */
export interface Presence {
  readonly notebook: string;
  /** Empty, as this tab sees it, for someone on another branch. */
  readonly page: string;
  readonly branch?: string;
  /** `text` names the Y.Text, where that is not a block page's own. */
  readonly selection: { readonly text?: string; readonly anchor: Anchor; readonly head: Anchor } | null;
  /** On a block page: the text at the top of their window. */
  readonly top?: Anchor;
  /** On a canvas: what is in view, the pointer, and the stroke being drawn, encoded and in base 64. */
  readonly view?: Rect;
  readonly pointer?: Point;
  readonly ink?: string;
}

export interface PeerPresence extends Presence, Profile {
  readonly peer: PeerId;
}

export interface JoinAttempt {
  readonly attempt: string;
  readonly invitation: Invitation;
  /** Set once it goes on in the background, where a server that is down is no reason to give up. */
  readonly patient?: boolean;
}

export type NetworkAction =
  | ({ readonly type: 'join.request' } & JoinAttempt)
  | { readonly type: 'join.end' }
  | {
      readonly type: 'network.drop offer';
      readonly id: string;
      readonly peer: PeerId;
      readonly name: string;
      readonly file: Blob;
    }
  | { readonly type: 'network.drop answer'; readonly id: string; readonly accepted: boolean }
  | { readonly type: 'join.allow'; readonly peer: PeerId; readonly notebook: string; readonly role: Role }
  | { readonly type: 'join.decline'; readonly peer: PeerId }
  | { readonly type: 'approach.answer'; readonly peer: PeerId; readonly accepted: boolean }
  | { readonly type: 'presence.announce'; readonly presence: Presence | null };

export type NetworkFact =
  /** A tab has found that it no longer runs the network. What it reported since it was replaced is untrue. */
  | { readonly type: 'network.stood down' }
  | { readonly type: 'network.state'; readonly state: NetworkState }
  | { readonly type: 'network.presence'; readonly peers: readonly PeerPresence[] };

declare module '../../bus/events' {
  interface Actions {
    network: NetworkAction;
  }
  interface Facts {
    network: NetworkFact;
  }
}

/** Those that the other tabs hear of. */
export const RELAYED_NETWORK_EVENTS = /^(network\..*|join\.(allow|decline)|approach\..*|presence\..*)$/;
