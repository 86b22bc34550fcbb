import {
  asyncScheduler,
  auditTime,
  filter,
  lastValueFrom,
  map,
  merge,
  startWith,
  Subject,
  tap,
  throttleTime,
  type Observable,
  type Subscription,
} from 'rxjs';
import { MAIN_BRANCH, OUTLINE } from '../../storage/document-key';
import { PartialBlob } from '../../storage/partial-blob';
import { hashOf } from '../../text/model/attachment-url';
import type { Download } from '../state/network-state';
import type { Replica } from '../state/replica';
import type { Exchange } from './exchange';
import type { Synchronizer } from './synchronizer';

const MAX_SENDING = 4;

/**
 * Fetches the attachments that a notebook lists and this device lacks, smallest first, one at a time from each
 * peer. Any member may supply one, a viewer too, because it is checked against its hash.
 */
export class AttachmentExchange {
  private readonly active = new Map<string, Download>();
  private readonly busy = new Set<Exchange>();
  /** What each peer lacks too, or sent wrong. */
  private readonly useless = new WeakMap<Exchange, Set<string>>();
  private readonly progress = new Subject<void>();
  private readonly chances = new Subject<void>();
  private exchanges: Exchange[] = [];
  /** Those that were busy when there was reason to look again. */
  private readonly behind = new WeakSet<Exchange>();

  readonly downloads$: Observable<readonly Download[]> = this.progress.pipe(
    throttleTime(200, asyncScheduler, { leading: true, trailing: true }),
    startWith(null),
    map(() => [...this.active.values()]),
  );

  constructor(
    private readonly replica: Replica,
    synchronizer: Synchronizer,
    lifetime: Subscription,
  ) {
    const { bus } = replica;
    synchronizer.started$.subscribe((exchange) => this.serve(exchange));
    const listings$ = bus.on('change').pipe(filter(({ document }) => document.document === OUTLINE));
    const links$ = synchronizer.exchanges$.pipe(
      tap((exchanges) => (this.exchanges = [...exchanges.values()])),
    );
    lifetime.add(
      merge(listings$, links$, this.chances, replica.attachments.retries$)
        .pipe(auditTime(100))
        .subscribe(() => this.exchanges.forEach((exchange) => void this.fetchFrom(exchange))),
    );
    lifetime.add(
      bus.on('blob').subscribe(({ notebook, hash, origin }) => {
        // One that was added here may be part of a private draft. Otherwise its listing says as much.
        for (const exchange of origin.kind === 'peer' || replica.checkouts.of(notebook) === MAIN_BRANCH
          ? this.exchanges
          : [])
          if (exchange.isLive(notebook)) exchange.link.send({ type: 'have', notebook, hash });
      }),
    );
  }

  private serve(exchange: Exchange): void {
    const { link, streams } = exchange;
    this.useless.set(exchange, new Set());
    link.on('have', ({ notebook, hash }) => {
      this.useless.get(exchange)?.delete(`${notebook}/${hash}`);
      this.chances.next();
    });
    link.on('fetch', async ({ notebook, hash, offset, stream }) => {
      if (streams.sending >= MAX_SENDING) throw new Error('A peer asks for too many files at once.');
      const blob = exchange.admits(notebook, false)
        ? await this.replica.attachments.get(notebook, hash)
        : undefined;
      streams
        .send(stream, blob?.slice(offset), () => exchange.isLive(notebook))
        .catch((error) => link.fail(error));
    });
  }

  private async fetchFrom(exchange: Exchange): Promise<void> {
    if (this.busy.has(exchange)) return void this.behind.add(exchange);
    this.busy.add(exchange);
    try {
      for (const notebook of exchange.liveNotebooks) {
        const { attachments } = this.replica;
        for (const [hash, entry] of attachments.wanted(notebook, await attachments.lacking(notebook)))
          await this.fetch(exchange, { notebook, hash, ...entry, received: 0 });
      }
    } catch (error) {
      // The disk could not be read. The next link tries again.
      exchange.link.fail(error);
    }
    this.busy.delete(exchange);
    if (this.behind.delete(exchange)) this.chances.next();
  }

  private async fetch(exchange: Exchange, download: Download): Promise<void> {
    const { link, streams } = exchange;
    const { notebook, hash, name, size } = download;
    const { attachments, database } = this.replica;
    const key = `${notebook}/${hash}`;
    const useless = this.useless.get(exchange);
    if (this.active.has(key) || useless?.has(key) || !link.wire.isOpen || !exchange.isLive(notebook)) return;
    const show = (received: number): void =>
      void (this.active.set(key, { ...download, received }), this.progress.next());
    show(0);
    try {
      if (await attachments.get(notebook, hash)) return;
      const partial = await PartialBlob.open(database, key);
      const offset = partial.size;
      // Marked before asking, so that a `have` which crosses the answer takes the mark off.
      useless?.add(key);
      const parts$ = streams.receive(Math.max(0, size - offset), (stream) =>
        link.send({ type: 'fetch', notebook, hash, offset, stream }),
      );
      const arrived = await lastValueFrom(
        parts$.pipe(tap((part) => (partial.append(part), show(partial.size)))),
        { defaultValue: null },
      ).then(
        () => true,
        // The peer lacks it or has gone. What came is kept for the next one.
        () => partial.keep().then(() => false),
      );
      const bytes = arrived ? await partial.take() : null;
      if (bytes && (await hashOf(bytes)) === hash) {
        useless?.delete(key);
        return await attachments.receive(notebook, hash, name, new Blob([bytes]), {
          kind: 'peer',
          peer: link.peer,
        });
      }
      // The fault may lie in what an earlier peer sent.
      if (bytes && offset) useless?.delete(key);
      this.chances.next();
    } finally {
      this.active.delete(key);
      this.progress.next();
    }
  }
}
