import {
  combineLatest,
  distinctUntilChanged,
  map,
  Observable,
  startWith,
  Subject,
  type Subscription,
} from 'rxjs';
import { nameOf } from '../../identity/contacts';
import type { CallState } from '../../links/call-messages';
import { RateLimit } from '../../links/rate-limit';
import { callLock, type Caller } from '../state/call-state';
import { isKnown, type Replica } from '../state/replica';
import type { Exchange } from './exchange';
import type { Synchronizer } from './synchronizer';

export const CALL_MESSAGES_IN_TEN_SECONDS = 300;

/**
 * Tells those whom a call is open to that this device is in it, and passes signals between them and the call's tab.
 * Signals travel on proven links and hold the media's DTLS fingerprints, so the media is bound to the same identities.
 */
export function exchangeCalls(
  replica: Replica,
  synchronizer: Synchronizer,
  lifetime: Subscription,
  own$: Observable<CallState | null>,
): Observable<Caller[]> {
  const { bus, contacts, device } = replica;
  const [heard, news] = [new WeakMap<Exchange, CallState | null>(), new Subject<void>()];
  let exchanges: ReadonlyMap<string, Exchange> = new Map();
  let own: CallState | null = null;

  synchronizer.started$.subscribe((exchange) => {
    const { link } = exchange;
    const limit = new RateLimit(CALL_MESSAGES_IN_TEN_SECONDS, 10_000);
    const check = (): void => {
      if (!isKnown(replica, link.peer) || !limit.allows())
        throw new Error('A stranger calls, or a contact calls too often.');
    };
    link.on('call', ({ state }) => {
      check();
      const busy = state?.ringing && own && own.room !== state.room;
      if (busy) link.tell('busy', { type: 'signal', signal: { room: state.room, ending: 'busy' } });
      heard.set(exchange, busy ? null : state);
      news.next();
    });
    link.on(
      'signal',
      ({ signal }) => (check(), bus.dispatch({ type: 'network.signal in', peer: link.peer, signal })),
    );
  });

  lifetime.add(
    bus
      .on('network.signal out')
      .subscribe(({ peer, signal }) => exchanges.get(peer)?.link.send({ type: 'signal', signal })),
  );
  lifetime.add(
    combineLatest([synchronizer.exchanges$, own$]).subscribe((now) => {
      [exchanges, own] = now;
      for (const exchange of exchanges.values()) {
        const state = own && (own.with === exchange.link.peer || exchange.isLive(own.with)) ? own : null;
        if (state || exchange.link.hasTold('call')) exchange.link.tell('call', { type: 'call', state });
      }
    }),
  );
  lifetime.add(
    own$
      .pipe(
        map((state) => state?.session),
        distinctUntilChanged(),
      )
      .subscribe((session) => {
        const end = (): void =>
          void (
            own?.session === session &&
            !lifetime.closed &&
            bus.dispatch({ type: 'network.call', state: null })
          );
        if (session) void navigator.locks.request(callLock(replica.database.name), end);
      }),
  );

  return combineLatest([synchronizer.exchanges$, news.pipe(startWith(null)), contacts.rows$]).pipe(
    map(([all]) =>
      [...all].flatMap(([peer, exchange]) => {
        const [state, contact] = [heard.get(exchange), contacts.get(peer)];
        const allowed =
          state &&
          (state.with === device.id
            ? !state.room.includes('-')
            : state.room === state.with && exchange.isLive(state.with));
        return allowed && contact ? { ...state, peer, name: nameOf(contact), colour: contact.colour } : [];
      }),
    ),
  );
}
