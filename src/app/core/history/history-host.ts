import { auditTime, filter, merge, switchMap, timer, type Subscription } from 'rxjs';
import type { Scope } from '../storage/document-key';
import type { History } from './history';
import { HISTORY_ACTIONS } from './history-actions';
import type { HistoryContext } from './history-context';

const PAUSE_MS = 45_000;
const AT_LEAST_EVERY_MS = 10 * 60_000;

/** Hands history its actions, loading its code for the first, and asks for a checkpoint after each pause. */
export class HistoryHost {
  private history: History | undefined;
  private readonly pauses: Subscription;

  constructor(private readonly context: HistoryContext) {
    const { bus } = context;
    for (const type of HISTORY_ACTIONS) bus.handle(type, async (action) => (await this.load()).run(action));
    const changed = new Map<string, Scope>();
    const changes$ = bus
      .on('change')
      .pipe(
        filter(
          ({ document: key, origin }) =>
            origin.kind !== 'tab' && !!changed.set(key.notebook + key.branch, key),
        ),
      );
    this.pauses = merge(
      changes$.pipe(switchMap(() => timer(PAUSE_MS))),
      changes$.pipe(auditTime(AT_LEAST_EVERY_MS)),
    ).subscribe(() => {
      for (const scope of changed.values()) void this.checkpoint(scope, '');
      changed.clear();
    });
  }

  async load(): Promise<History> {
    const { History } = await import('./history');
    return (this.history ??= new History(this.context));
  }

  /** Never fails: what follows must not wait for a disk that is full, and the next checkpoint covers this one's changes. */
  async checkpoint(scope: Scope, reason: string): Promise<void> {
    await this.load()
      .then((history) => history.checkpoint(scope, reason))
      .catch((error) => console.warn('No checkpoint was made:', error));
  }

  close(): void {
    this.pauses.unsubscribe();
  }
}
