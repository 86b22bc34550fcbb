import {
  BehaviorSubject,
  combineLatest,
  defer,
  distinctUntilChanged,
  map,
  of,
  retry,
  startWith,
  switchMap,
  type Observable,
  type Subscription,
} from 'rxjs';
import type { BusEvent } from '../bus/events';
import type { PeerId } from '../identity/peer-id';
import type { Presence } from '../peers/state/network-state';
import type { RemoteCopies } from '../peers/state/remote-copies';
import type { Replica } from '../peers/state/replica';
import type { Servers, ServerState } from './servers';

const RELOAD_CODE_MS = 5000;

/** Stays linked to each server that the user is signed in to. With no account, none of that code is loaded. */
export class ServerHost implements RemoteCopies {
  /** As the networking tab last reported, whichever tab that is. */
  readonly states$ = new BehaviorSubject<readonly ServerState[]>([]);
  readonly peers$ = this.states$.pipe(map((states) => states.flatMap(({ peers }) => peers)));

  constructor(
    private readonly replica: Replica,
    private readonly servers: Servers,
  ) {}

  speaksAs(peer: PeerId): boolean {
    return this.servers.isOwnAccount(peer);
  }

  run(own$: Observable<Presence | null>): Subscription {
    const { replica, servers } = this;
    return combineLatest([servers.entries$, replica.settings.values$])
      .pipe(
        map(([entries, { offline }]) =>
          entries.flatMap(({ address, account }) => (account && !offline ? { address, account } : [])),
        ),
        distinctUntilChanged(
          (a, b) =>
            a.map(({ account }) => account.token).join() === b.map(({ account }) => account.token).join(),
        ),
        switchMap((entries) =>
          entries.length
            ? defer(() => import('./server-link')).pipe(
                retry({ delay: RELOAD_CODE_MS }),
                switchMap(({ linkToServer }) =>
                  combineLatest(
                    entries.map(({ address, account }) =>
                      linkToServer(replica, servers, address, account, own$),
                    ),
                  ),
                ),
              )
            : of([]),
        ),
        startWith([]),
      )
      .subscribe((states) => replica.bus.dispatch({ type: 'network.servers', servers: states }));
  }

  hear(event: BusEvent): void {
    if (event.type === 'network.servers') this.states$.next(event.servers);
  }

  report(): BusEvent {
    return { type: 'network.servers', servers: this.states$.value };
  }

  forget(): void {
    this.states$.next([]);
  }
}
