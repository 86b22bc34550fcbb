import {
  asyncScheduler,
  map,
  merge,
  startWith,
  Subject,
  throttleTime,
  type Observable,
  type Subscription,
} from 'rxjs';
import { hashOf } from '../../text/model/attachment-url';
import type { Drop } from '../state/network-state';
import { isKnown, type Replica } from '../state/replica';
import type { Exchange } from './exchange';
import type { Synchronizer } from './synchronizer';

export const MAX_OFFERS = 5;

interface Transfer {
  drop: Drop;
  readonly exchange: Exchange;
  hash: string;
  /** The file that is being sent. */
  readonly source?: Blob;
  receiving?: Subscription;
}

const isOpen = ({ drop: { phase } }: Transfer): boolean => phase === 'offered' || phase === 'moving';

/** Files sent straight to a contact, who has to accept them. Nothing of them is stored. */
export class FileDrops {
  private readonly transfers = new Map<string, Transfer>();
  private readonly exchanges = new Map<string, Exchange>();
  private readonly phases = new Subject<void>();
  private readonly progress = new Subject<void>();

  readonly drops$: Observable<Drop[]> = merge(
    this.phases,
    this.progress.pipe(throttleTime(200, asyncScheduler)),
  ).pipe(
    startWith(null),
    map(() => Array.from(this.transfers.values(), ({ drop }) => drop)),
  );

  constructor(
    private readonly replica: Replica,
    synchronizer: Synchronizer,
    lifetime: Subscription,
  ) {
    const { bus } = replica;
    synchronizer.started$.subscribe((exchange) => this.listen(exchange));
    lifetime.add(
      bus
        .on('network.drop offer')
        .subscribe(({ id, peer, name, file }) =>
          this.offer(id, peer, name, file).catch((error) => bus.report(error)),
        ),
    );
    lifetime.add(
      bus
        .on('network.drop answer')
        .subscribe(({ id, accepted }) => this.answer(this.transfers.get(id), accepted)),
    );
  }

  private listen(exchange: Exchange): void {
    const { link, streams } = exchange;
    const { peer } = link;
    const own = (): Transfer[] =>
      [...this.transfers.values()].filter((transfer) => transfer.exchange === exchange && isOpen(transfer));
    this.exchanges.set(peer, exchange);
    link.on('offer', ({ id, name, size, hash }) => {
      if (!isKnown(this.replica, peer) || this.transfers.has(id))
        throw new Error('A stranger offers a file.');
      if (own().filter(({ source }) => !source).length >= MAX_OFFERS)
        return link.send({ type: 'outcome', id, phase: 'declined' });
      this.transfers.set(id, {
        exchange,
        hash,
        drop: { id, peer, name, size, incoming: true, phase: 'offered', moved: 0 },
      });
      this.phases.next();
    });
    link.on('accept', ({ id, stream }) => {
      const transfer = own().find(({ drop, source }) => drop.id === id && drop.phase === 'offered' && source);
      if (!transfer) return;
      this.show(transfer, { phase: 'moving' });
      streams
        .send(stream, transfer.source, (moved) => (this.show(transfer, { moved }), isOpen(transfer)))
        .catch(() => this.close(transfer, 'failed'));
    });
    link.on('outcome', ({ id, phase }) => {
      const transfer = own().find(({ drop }) => drop.id === id);
      if (transfer) this.show(transfer, { phase: phase === 'done' && !transfer.source ? 'failed' : phase });
    });
    void link.wire.closed.then(() => own().forEach((transfer) => this.show(transfer, { phase: 'failed' })));
  }

  private async offer(id: string, peer: string, name: string, source: Blob): Promise<void> {
    const hash = await hashOf(new Uint8Array(await source.arrayBuffer()));
    const exchange = this.exchanges.get(peer);
    if (!exchange?.link.wire.isOpen) throw new Error('They are no longer online, so the file was not sent.');
    this.transfers.set(id, {
      exchange,
      hash,
      source,
      drop: { id, peer, name, size: source.size, incoming: false, phase: 'offered', moved: 0 },
    });
    exchange.link.send({ type: 'offer', id, name, size: source.size, hash });
    this.phases.next();
  }

  /** A no declines an offer, cancels a transfer, and clears one that has ended. */
  private answer(transfer: Transfer | undefined, accepted: boolean): void {
    if (!transfer) return;
    const { id, incoming, phase, size } = transfer.drop;
    if (!accepted) {
      if (isOpen(transfer)) this.close(transfer, incoming && phase === 'offered' ? 'declined' : 'cancelled');
      this.transfers.delete(id);
      return this.phases.next();
    }
    if (!incoming || phase !== 'offered') return;
    const { link, streams } = transfer.exchange;
    const bytes = new Uint8Array(size);
    let moved = 0;
    this.show(transfer, { phase: 'moving' });
    transfer.receiving = streams
      .receive(size, (stream) => link.send({ type: 'accept', id, stream }))
      .subscribe({
        next: (part) => (bytes.set(part, moved), this.show(transfer, { moved: (moved += part.length) })),
        error: () => this.close(transfer, 'failed'),
        complete: () =>
          void hashOf(bytes).then((hash) =>
            hash === transfer.hash
              ? this.close(transfer, 'done', new Blob([bytes]))
              : this.close(transfer, 'failed'),
          ),
      });
  }

  private close(transfer: Transfer, phase: Exclude<Drop['phase'], 'offered' | 'moving'>, file?: Blob): void {
    if (!isOpen(transfer)) return;
    transfer.exchange.link.send({ type: 'outcome', id: transfer.drop.id, phase });
    this.show(transfer, { phase, file });
  }

  private show(transfer: Transfer, fields: Partial<Drop>): void {
    transfer.drop = { ...transfer.drop, ...fields };
    if (!isOpen(transfer)) transfer.receiving?.unsubscribe();
    (fields.phase ? this.phases : this.progress).next();
  }
}
