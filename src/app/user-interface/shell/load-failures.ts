import { inject, type Signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { NavigationError, Router } from '@angular/router';
import { filter, fromEvent, map, merge, tap } from 'rxjs';
import { messageOf } from '../../core/bus/bus';

/** The words of Chromium and Firefox, and those of WebKit. */
const isLoadFailure = (error: unknown): boolean =>
  /dynamically imported module|module script failed/.test(messageOf(error));

/** Whether the script of a screen or a dialog has failed to arrive, with nobody else to say so. */
export function watchLoadFailures(): Signal<boolean | undefined> {
  return toSignal(
    merge(
      inject(Router).events.pipe(
        filter((event) => event instanceof NavigationError && isLoadFailure(event.error)),
      ),
      fromEvent<PromiseRejectionEvent>(window, 'unhandledrejection').pipe(
        filter(({ reason }) => isLoadFailure(reason)),
        tap((event) => event.preventDefault()),
      ),
    ).pipe(map(() => true)),
  );
}
