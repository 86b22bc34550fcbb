import type { Observable } from 'rxjs';
import type { Bus } from '../../bus/bus';
import type { Role } from '../../identity/grant';
import type { PeerId } from '../../identity/peer-id';
import type { Records, Table } from '../../storage/records';

/** An invitation as its maker keeps it. The link carries only the secret, so the terms cannot be altered. */
export interface InvitationTerms {
  readonly secret: string;
  /** Null to pair a device. */
  readonly notebook: string | null;
  readonly role: Role;
  /** By this device's clock. */
  readonly expires: number;
  /** Whether the first to use it gets in unasked, and it is then used up. */
  readonly once: boolean;
  /** Set for one that was sent to a contact. */
  readonly for?: PeerId;
  readonly usedBy?: PeerId;
}

export type InvitationAction =
  | { readonly type: 'invitation.create'; readonly terms: InvitationTerms }
  | { readonly type: 'invitation.revoke'; readonly notebook: string | null };

declare module '../../bus/events' {
  interface Actions {
    invitations: InvitationAction;
  }
}

export class Invitations {
  readonly rows$: Observable<InvitationTerms[]>;
  private readonly table: Table<InvitationTerms>;

  constructor(bus: Bus, records: Records) {
    this.table = records.table('invitations');
    this.rows$ = this.table.rows$;
    bus.handle('invitation.create', ({ terms }) => this.table.update(terms.secret, terms));
    bus.handle('invitation.revoke', ({ notebook }) => {
      for (const { secret } of this.open().filter((terms) => terms.notebook === notebook))
        this.table.update(secret, { expires: 0 });
    });
  }

  all(): InvitationTerms[] {
    return this.table.all();
  }

  open(): InvitationTerms[] {
    return this.all().filter(({ expires, usedBy }) => expires > Date.now() && !usedBy);
  }

  withdrawFrom(peer: PeerId): void {
    for (const { secret } of this.open().filter((terms) => terms.for === peer))
      this.table.update(secret, { expires: 0 });
  }

  /** The terms for someone who presents a secret, or why there are none. It is used up here. */
  redeem(
    secret: string,
    notebook: string | null,
    peer: PeerId,
  ): InvitationTerms | 'not-offered' | 'expired' | 'used' {
    const terms = this.table.get(secret);
    if (terms?.notebook !== notebook || (terms.for ?? peer) !== peer) return 'not-offered';
    if (terms.usedBy) return 'used';
    if (terms.expires <= Date.now()) return 'expired';
    if (terms.once) this.table.update(secret, { usedBy: peer });
    return terms;
  }
}
