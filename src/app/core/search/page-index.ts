import type { Remote } from 'comlink';
import { BehaviorSubject, switchMap, type Observable } from 'rxjs';
import type { Source } from './source';
import type { Lookups } from './lookups';

/** The app's end of the index. Its code is loaded at the first question, and nothing else ever waits for it. */
export class PageIndex {
  /** How many pages are still to be read, or Infinity until that is known. It emits whenever answers may have changed. */
  readonly pending$ = new BehaviorSubject(Infinity);
  private started: Promise<Remote<Lookups>> | null = null;

  constructor(private readonly source: Source) {}

  /** The answer now, and again after every change. */
  watch<T>(ask: (index: Remote<Lookups>) => Promise<T>): Observable<T> {
    return this.pending$.pipe(switchMap(async () => ask(await this.start())));
  }

  start(): Promise<Remote<Lookups>> {
    return (this.started ??= import('./index-feed')
      .then(({ startIndex }) => startIndex(this.source, (pending) => this.pending$.next(pending)))
      .catch((error: unknown) => {
        this.started = null;
        throw error;
      }));
  }
}
