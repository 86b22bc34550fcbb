import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { MAT_DIALOG_DATA, MatDialogRef } from '@angular/material/dialog';
import { nameOf } from '../../core/identity/contacts';
import { founderOf, type Role } from '../../core/identity/grant';
import { formatPeerId } from '../../core/identity/peer-id';
import { inviteLink } from '../../core/peers/admission/invite-link';
import { Workspace } from '../../core/workspace';
import { current } from '../../widgets/current';
import { DialogFrame } from '../../widgets/dialog-frame';
import { Place } from '../place/place';
import { SITE } from '../site/site';
import { CopyField } from './copy-field';
import { HOUR_MS, Inviting, USUAL_TERMS, type Offer } from './inviting';
import { JoinRequests } from './join-requests';
import { MemberList } from './member-list';
import { NetworkStatus } from './network-status';
import { QrCode } from './qr-code';

export interface ShareData {
  readonly notebook: string;
  /** Null for someone who is no owner. */
  readonly link: string | null;
}

@Component({
  selector: 'tl-share-dialog',
  imports: [CopyField, DialogFrame, JoinRequests, MemberList, NetworkStatus, QrCode],
  templateUrl: './share-dialog.html',
  styles: `
    .terms {
      flex-wrap: wrap;
      align-items: flex-start;
      justify-content: center;
      gap: 16px;
    }
    .terms > .stack {
      flex: 1 1 240px;
      gap: 8px;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ShareDialog {
  private readonly workspace = inject(Workspace);
  private readonly inviting = inject(Inviting);
  private readonly dialog = inject(MatDialogRef);
  private readonly data = inject<ShareData>(MAT_DIALOG_DATA);
  protected readonly place = inject(Place);
  protected readonly notebook = this.data.notebook;
  protected readonly link = signal(
    this.data.link ?? inviteLink(SITE, { peer: founderOf(this.notebook), notebook: this.notebook }),
  );
  protected readonly peerId = formatPeerId(this.workspace.device.id);
  protected readonly mayLeave = founderOf(this.notebook) !== this.workspace.device.id;
  protected readonly offered = computed(() => !!this.place.entry()?.offered);
  protected readonly hour = HOUR_MS;
  private offer: Offer = { notebook: this.notebook, ...USUAL_TERMS };

  protected readonly contacts = current(
    [this.workspace.network.state$, this.workspace.invitations.rows$, this.workspace.membership.grants.rows$],
    () => {
      const { contacts, network, membership, invitations } = this.workspace;
      return network.state$.value.connected
        .filter((peer) => !membership.roleOf(this.notebook, peer))
        .flatMap((peer) => contacts.get(peer) ?? [])
        .map((contact) => ({
          id: contact.id,
          name: nameOf(contact),
          invited: invitations
            .open()
            .some((terms) => terms.for === contact.id && terms.notebook === this.notebook),
        }));
    },
  );

  protected async change(terms: { role?: string; lastsMs?: number; once?: boolean }): Promise<void> {
    const offer = (this.offer = {
      ...this.offer,
      ...terms,
      role: (terms.role as Role | undefined) ?? this.offer.role,
    });
    // Until the new link is there, the old one must not be copied for it.
    this.link.set('');
    const link = await this.inviting.linkFor(offer);
    if (offer === this.offer) this.link.set(link);
  }

  protected invite(peer: string): void {
    this.inviting.create({ ...this.offer, once: true, for: peer });
  }

  protected setOffered(offered: boolean): void {
    const { bus } = this.workspace;
    bus.dispatch({ type: 'notebook.offer', notebook: this.notebook, offered });
    if (offered) void this.change({});
    else bus.dispatch({ type: 'invitation.revoke', notebook: this.notebook });
  }

  protected leave(): void {
    this.workspace.bus.dispatch({ type: 'member.leave', notebook: this.notebook });
    this.dialog.close();
  }
}
