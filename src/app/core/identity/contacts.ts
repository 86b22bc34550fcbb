import type { Observable } from 'rxjs';
import type { Bus } from '../bus/bus';
import { sha256 } from '../bytes/ids';
import type { Records, Table } from '../storage/records';
import type { PeerId } from './peer-id';
import { COLOURS, type Profile, type Route } from './settings-schema';

/** Someone this device has met or been told of. The name and the colour are as they last gave them. */
export interface Contact extends Profile {
  readonly id: PeerId;
  /** 0 for never. */
  readonly lastSeen: number;
  /** The user's own name for them. */
  readonly alias?: string;
  readonly verified?: boolean;
  readonly blocked?: boolean;
  readonly removed?: boolean;
  /** For one added by peer ID: whether they have still to agree, or have said no. */
  readonly asked?: 'waiting' | 'declined' | null;
  /** Odd for one of the user's own devices. Each pairing and unpairing counts it up, and the highest holds. */
  readonly pairing?: number;
  /** Where they are found, if an invitation named a server. */
  readonly route?: Route | null;
}

export interface ContactAction {
  readonly type: 'contact.change';
  readonly peer: PeerId;
  readonly values: Partial<Contact>;
}

declare module '../bus/events' {
  interface Actions {
    contacts: ContactAction;
  }
}

export function isOwnDevice(contact: Contact | undefined): boolean {
  return (contact?.pairing ?? 0) % 2 === 1;
}

export function nameOf({ alias, name }: Contact): string {
  return alias || name || 'Unnamed';
}

export class Contacts {
  readonly rows$: Observable<Contact[]>;
  private readonly table: Table<Contact>;

  constructor(bus: Bus, records: Records) {
    this.table = records.table('contacts');
    this.rows$ = this.table.rows$;
    bus.handle('contact.change', ({ peer, values }) => this.update(peer, values));
  }

  get(peer: PeerId): Contact | undefined {
    return this.table.get(peer);
  }

  all(): Contact[] {
    return this.table.all();
  }

  /** Whether to stay in touch with them even when no notebook is shared. */
  isWelcome(peer: PeerId): boolean {
    const contact = this.get(peer);
    return !!contact && !contact.blocked && !contact.removed && contact.asked !== 'declined';
  }

  update(id: PeerId, values: Partial<Contact>): void {
    this.table.update(
      id,
      this.get(id) ? values : { id, name: '', colour: COLOURS.Slate, lastSeen: 0, ...values },
    );
  }

  setPaired(id: PeerId, paired: boolean): void {
    const contact = this.get(id);
    if (isOwnDevice(contact) !== paired)
      this.update(id, { pairing: (contact?.pairing ?? 0) + 1, removed: false, asked: null });
  }
}

/** The same on both devices. Each half comes from one ID alone, so that a forger cannot search for a lucky pair. */
export async function verificationCode(a: PeerId, b: PeerId): Promise<string> {
  const half = async (id: PeerId): Promise<string> => {
    const hash = await sha256(new TextEncoder().encode(`twinleaf-verify-1 ${id}`));
    return (new DataView(hash.buffer).getBigUint64(0) % 10n ** 15n).toString().padStart(15, '0');
  };
  return (await Promise.all([a, b].sort().map(half))).join('').replace(/\d{5}(?=\d)/g, '$& ');
}
