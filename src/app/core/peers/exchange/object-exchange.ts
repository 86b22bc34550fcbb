import { auditTime, concatMap, filter, merge, Subject, Subscription } from 'rxjs';
import { pullObjects, type FetchObject } from '../../history/pull';
import { Versions } from '../../history/versions';
import { HISTORY } from '../../storage/document-key';
import { Objects } from '../../storage/objects';
import type { Replica } from '../state/replica';
import type { Exchange } from './exchange';

/** Questions on their way at once. The other side refuses twice as many. */
const WINDOW = 32;

/** Fetches the objects of commits and shared drafts from one peer, and supplies those that it asks for by name. */
export function exchangeObjects(exchange: Exchange, replica: Replica): void {
  const { link } = exchange;
  const { bus, database } = replica;
  const versions = new Versions(replica);
  const lifetime = new Subscription();
  const [asked, waiting]: [((bytes: Uint8Array | null) => void)[], (() => void)[]] = [[], []];

  const fetchFrom =
    (notebook: string): FetchObject =>
    (name) =>
      new Promise((resolve) => {
        const ask = (): void =>
          link.wire.isOpen
            ? (asked.push(resolve), link.send({ type: 'lack', notebook, name }))
            : resolve(null);
        if (asked.length < WINDOW) ask();
        else waiting.push(ask);
      });
  link.on('object', ({ bytes }) => {
    asked.shift()?.(bytes.length ? bytes : null);
    waiting.shift()?.();
  });

  const offered$ = new Subject<void>();
  link.on('objects', () => offered$.next());

  let supplying = 0;
  link.on('lack', ({ notebook, name }) => {
    const allowed = exchange.admits(notebook, false);
    if (++supplying > 2 * WINDOW) throw new Error('A peer asks for too many objects at once.');
    exchange.reconciler.later(async () => {
      await link.wire.channel.drained();
      // One that is absent or damaged here is answered with no bytes.
      const bytes = allowed ? await new Objects(database, notebook).bytesOf(name).catch(() => null) : null;
      supplying--;
      link.send({ type: 'object', bytes: bytes ?? new Uint8Array() });
    });
  });

  const pullAll = async (): Promise<void> => {
    for (const notebook of exchange.liveNotebooks)
      await pullObjects(versions, notebook, fetchFrom(notebook)).catch((error) =>
        console.warn('History was not fetched:', error),
      );
  };
  const reasons$ = merge(
    exchange.liveChanged$,
    offered$,
    versions.damaged.rows$,
    replica.branches.rows$,
    bus.on('change').pipe(filter(({ document }) => document.document === HISTORY)),
  );
  lifetime.add(reasons$.pipe(auditTime(100), concatMap(pullAll)).subscribe());
  lifetime.add(
    bus
      .on('objects')
      .subscribe(({ notebook }) => exchange.isLive(notebook) && link.send({ type: 'objects', notebook })),
  );
  void link.wire.closed.then(() => {
    lifetime.unsubscribe();
    for (const resolve of asked.splice(0)) resolve(null);
    for (const ask of waiting.splice(0)) ask();
  });
}
