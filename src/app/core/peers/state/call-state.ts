import type { PeerId } from '../../identity/peer-id';
import type { Profile } from '../../identity/settings-schema';
import type { CallState, Signal } from '../../links/call-messages';

export type Caller = CallState & Profile & { readonly peer: PeerId };

/** The tab that is in a call holds this, so that the others know when it has gone. */
export function callLock(database: string): string {
  return `${database}.call`;
}

// A call runs in the tab where it was started, and reaches its peers through the tab that runs the network.
export type CallEvent =
  | { readonly type: 'network.call'; readonly state: CallState | null }
  | { readonly type: 'network.signal out'; readonly peer: PeerId; readonly signal: Signal }
  | { readonly type: 'network.signal in'; readonly peer: PeerId; readonly signal: Signal };

declare module '../../bus/events' {
  interface Facts {
    calls: CallEvent;
  }
}
