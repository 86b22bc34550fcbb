import type { Signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { map, merge, type Observable } from 'rxjs';

/** A signal of something that is read from the core, read again whenever one of `sources` emits. They emit at once. */
export function current<T>(sources: readonly Observable<unknown>[], read: () => T): Signal<T> {
  return toSignal(merge(...sources).pipe(map(read)), { requireSync: true });
}
