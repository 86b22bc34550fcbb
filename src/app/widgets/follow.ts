import { effect, signal, untracked, type Signal } from '@angular/core';
import type { Observable } from 'rxjs';

/**
 * The latest value of the observable that `source` picks. It starts over, from `initial`, when a signal that
 * `source` read changes. Every emission counts as a change, because documents emit the same object again.
 */
export function follow<T>(source: () => Observable<T> | null, initial: T): Signal<T> {
  const value = signal(initial, { equal: (a, b) => a === initial && b === initial });
  effect((onCleanup) => {
    const observable = source();
    untracked(() => {
      value.set(initial);
      const subscription = observable?.subscribe((next) => value.set(next));
      onCleanup(() => subscription?.unsubscribe());
    });
  });
  return value;
}
