import { BehaviorSubject, merge, Subject, type Observable, type Subscription } from 'rxjs';
import type { PeerId } from '../../identity/peer-id';
import type { Switchboard } from '../../links/switchboard';
import type { Draft } from '../../notebook/branches';
import type { Replica } from '../state/replica';
import { Exchange } from './exchange';

/** A change comes back round a ring of peers within moments, so only the latest need remembering. */
const REMEMBERED_CHANGES = 20_000;

/** Runs an exchange on every link, and forwards each change to the peers that it did not come from. */
export class Synchronizer {
  private readonly exchanges = new BehaviorSubject(new Map<PeerId, Exchange>());
  private readonly started = new Subject<Exchange>();
  private seen = new Set<string>();
  private seenEarlier = new Set<string>();

  /** Subscribers register their message handlers here. */
  readonly started$: Observable<Exchange> = this.started.asObservable();
  /** Emits when a link opens or closes, and when a notebook goes live on one or stops. */
  readonly exchanges$: Observable<ReadonlyMap<PeerId, Exchange>> = this.exchanges.asObservable();

  constructor(replica: Replica, switchboard: Switchboard, lifetime: Subscription) {
    const all = this.exchanges.value;
    switchboard.opened$.subscribe((link) => {
      const exchange = new Exchange(link, replica, (id) => this.isNew(id));
      all.set(link.peer, exchange);
      exchange.liveChanged$.subscribe(() => this.exchanges.next(all));
      void link.wire.closed.then(() => {
        if (all.get(link.peer) === exchange) all.delete(link.peer);
        this.exchanges.next(all);
      });
      this.started.next(exchange);
      exchange.review();
    });
    lifetime.add(
      merge(replica.library.entries$, replica.membership.grants.rows$).subscribe(() => {
        for (const exchange of all.values()) exchange.review();
      }),
    );
    // A draft that has just been shared is news to every member.
    lifetime.add(
      replica.bus.on('record').subscribe(({ table, fields }) => {
        const { notebook = '', shared, deleted } = fields as Partial<Draft>;
        if (table === 'drafts' && shared && !deleted)
          for (const exchange of all.values()) exchange.reconciler.offer(notebook);
      }),
    );
    lifetime.add(
      replica.bus.on('change').subscribe((change) => {
        this.isNew(change.id);
        for (const exchange of all.values()) exchange.push(change);
      }),
    );
  }

  private isNew(id: string): boolean {
    if (this.seen.has(id) || this.seenEarlier.has(id)) return false;
    if (this.seen.add(id).size >= REMEMBERED_CHANGES) [this.seenEarlier, this.seen] = [this.seen, new Set()];
    return true;
  }
}
