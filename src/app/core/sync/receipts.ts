import {
  auditTime,
  debounceTime,
  filter,
  groupBy,
  map,
  merge,
  mergeMap,
  Subscription,
  switchMap,
} from 'rxjs';
import type { Exchange } from './exchange';
import type { Message } from './messages';
import type { Replica } from './replica';

const PAUSE_MS = 300;
/** A peer that lacks more attachments than this does not say so until it has fetched some. */
export const MAX_LACKING = 200;

/**
 * Finds out, for one peer, when it holds all that is here. After a pause this side sends a `mark`. The peer answers
 * `stored` once everything before the mark is on its disk, and says which attachments it still lacks.
 */
export function exchangeReceipts(exchange: Exchange, replica: Replica): void {
  const { link, reconciler } = exchange;
  const { bus, attachments, copies } = replica;
  const lifetime = new Subscription();
  /** By notebook: the mark that stands for what is here now, and the peer's last one. */
  const [own, theirs] = [new Map<string, number>(), new Map<string, number>()];
  let marks = 0;

  const arrivals$ = merge(
    bus.on('change').pipe(map(({ document, origin }) => ({ ...document, origin }))),
    bus.on('blob'),
  );
  const outdated$ = merge(
    arrivals$.pipe(
      filter(({ origin }) => origin.kind !== 'peer' || origin.peer !== link.peer),
      map(({ notebook }) => notebook),
    ),
    exchange.liveChanged$.pipe(mergeMap(() => exchange.liveNotebooks)),
  );
  const mark = (notebook: string): void =>
    reconciler.later(() =>
      exchange.maySend(notebook)
        ? link.send({ type: 'mark', notebook, mark: own.get(notebook) ?? 0 })
        : undefined,
    );
  lifetime.add(
    outdated$
      .pipe(
        filter((notebook) => exchange.isLive(notebook) && !!own.set(notebook, ++marks)),
        groupBy((notebook) => notebook),
        mergeMap((each$) => each$.pipe(debounceTime(PAUSE_MS))),
      )
      .subscribe(mark),
  );

  const answer = async (notebook: string): Promise<void> => {
    const asked = theirs.get(notebook);
    if (asked === undefined) return;
    await reconciler.caughtUp(notebook);
    const lacking = [...(await attachments.lacking(notebook)).keys()];
    await replica.saved();
    if (exchange.isLive(notebook) && lacking.length <= MAX_LACKING)
      link.send({ type: 'stored', notebook, mark: asked, lacking });
  };
  const answerSoon = (notebook: string): void => void answer(notebook).catch((error) => link.fail(error));
  link.on('mark', ({ notebook, mark: asked }) => {
    if (!exchange.admits(notebook, true)) return;
    theirs.set(notebook, asked);
    answerSoon(notebook);
  });
  lifetime.add(
    bus
      .on('blob')
      .pipe(
        auditTime(PAUSE_MS),
        switchMap(() => theirs.keys()),
      )
      .subscribe(answerSoon),
  );
  lifetime.add(
    exchange.liveChanged$.subscribe(() =>
      theirs.forEach((_, notebook) => exchange.isLive(notebook) || theirs.delete(notebook)),
    ),
  );

  link.on('stored', async ({ notebook, mark: stored, lacking }: Message<'stored'>) => {
    if (!exchange.admits(notebook, false)) return;
    const lackingHere = lacking.length ? await attachments.lacking(notebook) : null;
    if (stored === own.get(notebook) && lacking.every((hash) => lackingHere?.has(hash)))
      copies.confirm(notebook, link.peer);
  });
  void link.wire.closed.then(() => lifetime.unsubscribe());
}
