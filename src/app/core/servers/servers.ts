import { map, merge, type Observable } from 'rxjs';
import type { Bus } from '../bus/bus';
import type { PeerId } from '../identity/peer-id';
import type { Copies } from '../peers/state/copies';
import type { PeerPresence } from '../peers/state/network-state';
import type { Records, Table } from '../storage/records';
import type { StoredBoxKey } from './box-key';
import { forgetProgress } from './forget-progress';

/** To a notebook, an account is one more device of its member's. Its private keys cannot be exported from here. */
export interface Account {
  readonly id: PeerId;
  readonly name: string;
  readonly token: string;
  readonly signing: CryptoKeyPair;
  readonly box: StoredBoxKey;
}

export interface ServerEntry {
  /** It ends with a slash. */
  readonly address: string;
  readonly account: Account | null;
  /** The peer ID of the last account, which is no device to dial. */
  readonly identity?: PeerId;
  /** True while the user is signed out because the server ended the session. */
  readonly ended?: boolean;
  readonly removed: boolean;
  /** The notebooks that it keeps, and the user's choices that it has not been told yet. */
  readonly kept: readonly string[];
  readonly wishes: Readonly<Record<string, boolean>>;
}

export interface ServerState {
  readonly address: string;
  readonly connected: boolean;
  /** By notebook: what keeps it from being up to date there. Empty if nothing does. */
  readonly notebooks: Readonly<Record<string, string>>;
  /** By notebook: those of the above that will not pass until the user acts. */
  readonly refusals?: Readonly<Record<string, ServerRefusal>>;
  readonly peers: readonly PeerPresence[];
}

export interface ServerRefusal {
  readonly message: string;
  /** Whether making room would end it. */
  readonly full: boolean;
}

export type ServerEvent =
  | { readonly type: 'server.change'; readonly address: string; readonly values: Partial<ServerEntry> }
  | {
      readonly type: 'server.keep';
      readonly address: string;
      readonly notebook: string;
      readonly kept: boolean;
    }
  | { readonly type: 'network.servers'; readonly servers: readonly ServerState[] };

declare module '../bus/events' {
  interface Actions {
    servers: ServerEvent;
  }
}

export function hostOf(address: string): string {
  return address.replace(/^https?:\/\/|\/$/g, '');
}

export function keptBy({ kept, wishes }: ServerEntry): string[] {
  return [...new Set([...kept, ...Object.keys(wishes)])].filter((notebook) => wishes[notebook] ?? true);
}

/** The servers that the user has added. */
export class Servers {
  readonly entries$: Observable<ServerEntry[]>;
  private readonly table: Table<ServerEntry>;

  constructor(bus: Bus, records: Records, copies: Copies) {
    this.table = records.table('servers');
    this.entries$ = this.table.rows$.pipe(map((entries) => entries.filter(({ removed }) => !removed)));
    const known = new Set<PeerId>();
    // An account may have been deleted, or be so later, and this device would not hear of it.
    this.table.rows$.subscribe((entries) => {
      for (const { identity } of entries) if (identity) known.add(identity);
      for (const id of known)
        if (!entries.some(({ account }) => account?.id === id)) copies.forgetEverywhere(id);
    });
    merge(bus.on('erased'), bus.on('damage')).subscribe(({ notebook }) => forgetProgress(records, notebook));
    bus.handle('server.change', ({ address, values }) =>
      this.update(address, 'account' in values ? { ended: false, ...values } : values),
    );
    bus.handle('server.keep', ({ address, notebook, kept }) =>
      this.update(address, { wishes: { ...this.get(address)?.wishes, [notebook]: kept } }),
    );
  }

  get(address: string): ServerEntry | undefined {
    return this.table.get(address);
  }

  isOwnAccount(peer: PeerId): boolean {
    return this.table.all().some(({ identity }) => identity === peer);
  }

  update(address: string, values: Partial<ServerEntry>): void {
    this.table.update(
      address,
      this.get(address)
        ? values
        : { address, account: null, removed: false, kept: [], wishes: {}, ...values },
    );
  }
}
