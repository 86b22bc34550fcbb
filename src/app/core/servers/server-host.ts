import { combineLatest, defer, distinctUntilChanged, map, of, retry, switchMap, type Observable } from 'rxjs';
import type { Presence } from '../sync/network-state';
import type { Replica } from '../sync/replica';
import type { ServerState } from './servers';

const RELOAD_CODE_MS = 5000;

/** What the servers are doing, for the tab that runs the network. With no account, none of their code is loaded. */
export function runServers(replica: Replica, own$: Observable<Presence | null>): Observable<ServerState[]> {
  return combineLatest([replica.servers.entries$, replica.settings.values$]).pipe(
    map(([entries, { offline }]) =>
      entries.flatMap(({ address, account }) => (account && !offline ? { address, account } : [])),
    ),
    distinctUntilChanged(
      (a, b) => a.map(({ account }) => account.token).join() === b.map(({ account }) => account.token).join(),
    ),
    switchMap((entries) =>
      entries.length
        ? defer(() => import('./server-link')).pipe(
            retry({ delay: RELOAD_CODE_MS }),
            switchMap(({ linkToServer }) =>
              combineLatest(
                entries.map(({ address, account }) => linkToServer(replica, address, account, own$)),
              ),
            ),
          )
        : of([]),
    ),
  );
}
