import {
  auditTime,
  delay,
  filter,
  groupBy,
  map,
  merge,
  mergeMap,
  Subscription,
  startWith,
  switchMap,
  tap,
  timer,
} from 'rxjs';
import type { Message } from '../../links/messages';
import type { Replica } from '../state/replica';
import type { Exchange } from './exchange';

const PAUSE_MS = 300;
/** How long a peer may take to bear out that it has a copy. */
const DOUBT_AFTER_MS = 3000;
/** A peer that lacks more attachments than this does not say so until it has fetched some. */
export const MAX_LACKING = 200;

/**
 * Finds out, for one peer, when it holds all that is here. After a pause this side sends a `mark`. The peer answers
 * `stored` once everything before the mark is on its disk, and says which attachments it still lacks.
 *
 * A peer goes on counting while its own changes arrive, and when it reconnects. It must then bear that out, since its
 * disk may be full or emptied.
 */
export function exchangeReceipts(exchange: Exchange, replica: Replica): void {
  const { link, reconciler } = exchange;
  const { bus, attachments, copies, library } = replica;
  const lifetime = new Subscription();
  /** By notebook: the mark that stands for what is here now, and the peer's last one. */
  const [own, theirs] = [new Map<string, number>(), new Map<string, number>()];
  let marks = 0;

  /** The notebooks whose last news came from the peer, and which it has not said are stored. */
  const unproven = new Set<string>();
  const arrivals$ = merge(
    bus.on('change').pipe(map(({ document, origin }) => ({ ...document, origin }))),
    bus.on('blob'),
  ).pipe(
    tap(
      ({ notebook, origin }) => origin.kind === 'peer' && origin.peer === link.peer && unproven.add(notebook),
    ),
    map(({ notebook }) => notebook),
  );
  const outdated$ = merge(arrivals$, exchange.liveChanged$.pipe(mergeMap(() => exchange.liveNotebooks)));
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
        mergeMap((each$) =>
          each$.pipe(
            switchMap((notebook) =>
              timer(PAUSE_MS).pipe(
                tap(() => mark(notebook)),
                delay(DOUBT_AFTER_MS),
                map(() => notebook),
              ),
            ),
          ),
        ),
      )
      .subscribe((notebook) => unproven.has(notebook) && copies.forget(notebook, link.peer)),
  );
  lifetime.add(
    exchange.liveChanged$
      .pipe(
        startWith(null),
        switchMap(() => timer(DOUBT_AFTER_MS)),
      )
      .subscribe(() => {
        for (const { id } of library.active()) if (!exchange.isLive(id)) copies.forget(id, link.peer);
      }),
  );

  const answer = async (notebook: string): Promise<void> => {
    const asked = theirs.get(notebook);
    if (asked === undefined) return;
    await reconciler.caughtUp(notebook);
    await replica.saved();
    const lacking = [...(await attachments.lacking(notebook)).keys()];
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

  link.on('stored', ({ notebook, mark: stored, lacking }: Message<'stored'>) => {
    if (!exchange.admits(notebook, false) || stored !== own.get(notebook)) return;
    unproven.delete(notebook);
    if (lacking.length) copies.forget(notebook, link.peer);
    else copies.confirm(notebook, link.peer);
  });
  void link.wire.closed.then(() => {
    lifetime.unsubscribe();
    for (const notebook of unproven) copies.forget(notebook, link.peer);
  });
}
