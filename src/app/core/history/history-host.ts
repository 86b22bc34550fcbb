import { setIfUndefined } from 'lib0/map';
import {
  auditTime,
  concatMap,
  delay,
  filter,
  firstValueFrom,
  from,
  merge,
  race,
  Subscription,
  switchMap,
  timer,
} from 'rxjs';
import { departuresIn, newcomersIn, removedFrom, returnsIn } from '../notebook/departures';
import { Outline } from '../notebook/outline';
import { hasVersions, keyOf, OUTLINE, type DocumentKey, type Scope } from '../storage/document-key';
import type { History } from './history';
import { HISTORY_ACTIONS } from './history-actions';
import type { HistoryContext } from './history-context';
import { positionsIn } from './position';

const PAUSE_MS = 45_000;
const AT_LEAST_EVERY_MS = 10 * 60_000;
const CATCH_UP_AFTER_MS = 1000;
const LOOK_AFTER_MS = 500;
const LONGEST_WAIT_MS = 3000;

const nameOf = ({ notebook, branch }: Scope): string => `${notebook}/${branch}`;

/**
 * Hands history its actions, loading its code for the first, and tells it when to work: after each pause, at the
 * start for what the last run left, before a compaction, and as soon as a change concerns a page that has departed.
 */
export class HistoryHost {
  private history: History | undefined;
  private readonly lifetime = new Subscription();
  /** By branch: what its outline last said of departures. */
  private readonly departures = new Map<string, string>();

  constructor(private readonly context: HistoryContext) {
    const { bus, log } = context;
    for (const type of HISTORY_ACTIONS) bus.handle(type, async (action) => (await this.load()).run(action));
    log.mergeable = async (key) =>
      hasVersions(key.document) ? (await this.load()).mergeable(key) : Infinity;

    const [unkept, fresh] = [new Map<string, Scope>(), new Map<string, Set<string>>()];
    const changes$ = bus.on('change').pipe(filter(({ origin }) => origin.kind !== 'tab'));
    const note = (key: DocumentKey): void => {
      unkept.set(nameOf(key), key);
      setIfUndefined(fresh, nameOf(key), () => new Set<string>()).add(key.document);
    };
    const subscriptions = [
      changes$.subscribe(({ document }) => note(document)),
      merge(
        changes$.pipe(switchMap(() => timer(PAUSE_MS))),
        changes$.pipe(auditTime(AT_LEAST_EVERY_MS)),
      ).subscribe(() => {
        for (const scope of unkept.values()) void this.attempt((history) => history.catchUp(scope));
        unkept.clear();
      }),
      changes$.pipe(auditTime(LOOK_AFTER_MS)).subscribe(() => {
        for (const [name, documents] of fresh) this.lookAt(keyOf(name), documents).catch(warn);
        fresh.clear();
      }),
      from(log.top())
        .pipe(
          filter(Boolean),
          delay(CATCH_UP_AFTER_MS),
          concatMap(() => this.catchUp()),
        )
        .subscribe({ error: warn }),
    ];
    for (const subscription of subscriptions) this.lifetime.add(subscription);
  }

  async load(): Promise<History> {
    const { History } = await import('./history');
    return (this.history ??= new History(this.context));
  }

  /** It is not waited for long: a tab that is suspended may hold history's lock. */
  async checkpoint(scope: Scope, reason: string): Promise<void> {
    await firstValueFrom(
      race(
        this.attempt((history) => history.checkpoint(scope, reason)),
        timer(LONGEST_WAIT_MS),
      ),
    );
  }

  async commit(scope: Scope, message: string): Promise<void> {
    await (await this.load()).run({ type: 'history.commit', ...scope, message });
  }

  review(scope: Scope): Promise<void> {
    return this.attempt((history) => history.review(scope));
  }

  close(): void {
    this.lifetime.unsubscribe();
  }

  /** Never fails: what follows must not wait for a disk that is full, and the log keeps all for the next attempt. */
  private async attempt(work: (history: History) => Promise<unknown>): Promise<void> {
    await this.load().then(work).catch(warn);
  }

  private async catchUp(): Promise<void> {
    const { database, records, branches } = this.context;
    const positions = positionsIn(records);
    const behind = new Map<string, Scope>();
    for (const { path, last } of await database.use((connection) => connection.getAll('documents'))) {
      const key = keyOf(path);
      const { seen = 0, reviewed } = positions.get(nameOf(key)) ?? {};
      const due = last > seen || reviewed === undefined || branches.get(key)?.deleted;
      if (hasVersions(key.document) && due) behind.set(nameOf(key), key);
    }
    for (const scope of behind.values()) await this.attempt((history) => history.catchUp(scope));
  }

  private async lookAt(scope: Scope, changed: ReadonlySet<string>): Promise<void> {
    if (this.context.branches.get(scope)?.deleted) return this.review(scope);
    let concerned = false;
    await this.context.documents.use({ ...scope, document: OUTLINE }, ({ doc }) => {
      const outline = Outline.of(doc);
      const [departures, removed] = [departuresIn(outline), removedFrom(outline)];
      const nodes = [...departures.keys(), ...removed, ...returnsIn(outline).keys()];
      concerned = nodes.some((id) => changed.has(id));
      if (!changed.has(OUTLINE) || !nodes.length) return;
      const now = JSON.stringify([
        [...departures.values()].map(({ id }) => id),
        nodes,
        [...newcomersIn(outline)],
        [...returnsIn(outline).values()].map(({ time }) => time),
      ]);
      concerned ||= now !== this.departures.get(nameOf(scope));
      this.departures.set(nameOf(scope), now);
    });
    if (concerned) await this.review(scope);
  }
}

function warn(error: unknown): void {
  console.warn('No checkpoint was made:', error);
}
