import {
  asyncScheduler,
  distinctUntilChanged,
  finalize,
  fromEvent,
  merge,
  NEVER,
  startWith,
  switchMap,
  throttleTime,
} from 'rxjs';
import type { Observable, Subscription } from 'rxjs';
import type { Presence } from '../../core/peers/state/network-state';
import { isVersion, type DocumentKey } from '../../core/storage/document-key';
import type { Workspace } from '../../core/workspace';

const EVERY_MS = 50;

/** Tells peers where the user is, whenever `moves$` emits, and only while there is someone to tell. */
export function announcePresence(
  { bus, network, branches }: Pick<Workspace, 'bus' | 'network' | 'branches'>,
  key: DocumentKey,
  moves$: Observable<unknown>,
  details: () => Omit<Presence, 'notebook' | 'page'>,
): Subscription {
  const { notebook, branch, document: page } = key;
  const isPrivate = (): boolean => isVersion(branch) || !branches.travels(key);
  return network.audience$
    .pipe(
      distinctUntilChanged(),
      // Of several tabs, the one in use speaks for the device.
      switchMap((heard) => (heard ? merge(moves$, fromEvent(window, 'focus')).pipe(startWith(null)) : NEVER)),
      throttleTime(EVERY_MS, asyncScheduler, { leading: false, trailing: true }),
      finalize(() => bus.dispatch({ type: 'presence.announce', presence: null })),
    )
    .subscribe(() =>
      bus.dispatch({
        type: 'presence.announce',
        presence: isPrivate() ? null : { notebook, branch, page, ...details() },
      }),
    );
}
