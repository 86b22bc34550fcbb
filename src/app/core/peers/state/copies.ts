import { map, merge, type Observable } from 'rxjs';
import type { Bus } from '../../bus/bus';
import type { Origin } from '../../bus/events';
import type { PeerId } from '../../identity/peer-id';
import type { Records, Table } from '../../storage/records';

interface Row {
  readonly peers: readonly PeerId[];
  /** Whether something has been written here since any of them last confirmed. */
  readonly ahead?: boolean;
}

/**
 * The devices that have said that all of a notebook, as it is here, is on their disk. A change withdraws them in
 * the transaction that stores it, so the count is never too high after a crash either.
 */
export class Copies {
  private readonly table: Table<Row>;

  constructor(bus: Bus, records: Records) {
    this.table = records.table('copies');
    bus.on('change').subscribe(({ document, origin }) => this.withdraw(document.notebook, origin));
    merge(bus.on('damage'), bus.on('erased')).subscribe(({ notebook }) =>
      this.table.update(notebook, { peers: [] }),
    );
    bus.on('blob').subscribe(({ notebook, origin }) => this.withdraw(notebook, origin));
  }

  of(notebook: string): readonly PeerId[] {
    return this.table.get(notebook)?.peers ?? [];
  }

  /** Whether this device may hold the only copy of something that was written on it. */
  isAhead(notebook: string): boolean {
    return !!this.table.get(notebook)?.ahead;
  }

  watch(notebook: string): Observable<readonly PeerId[]> {
    return this.table.rows$.pipe(map(() => this.of(notebook)));
  }

  confirm(notebook: string, peer: PeerId): void {
    if (!this.of(notebook).includes(peer))
      this.table.update(notebook, { peers: [...this.of(notebook), peer], ahead: false });
  }

  forget(notebook: string, peer: PeerId): void {
    if (this.of(notebook).includes(peer))
      this.table.update(notebook, { peers: this.of(notebook).filter((each) => each !== peer) });
  }

  /** For a peer of whose copies nothing more can be learnt. */
  forgetEverywhere(peer: PeerId): void {
    for (const notebook of this.table.keys()) this.forget(notebook, peer);
  }

  private withdraw(notebook: string, origin: Origin): void {
    if (origin.kind === 'local' && !this.isAhead(notebook)) this.table.update(notebook, { ahead: true });
    const peers = this.of(notebook).filter((peer) => origin.kind === 'peer' && origin.peer === peer);
    if (peers.length < this.of(notebook).length) this.table.update(notebook, { peers });
  }
}
