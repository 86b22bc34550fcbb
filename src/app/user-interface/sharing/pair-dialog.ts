import { ChangeDetectionStrategy, Component, DestroyRef, inject, resource } from '@angular/core';
import { MatDialogClose } from '@angular/material/dialog';
import { nameOf } from '../../core/identity/contacts';
import { Workspace } from '../../core/workspace';
import { current } from '../../widgets/current';
import { DialogFrame } from '../../widgets/dialog-frame';
import { CopyField } from './copy-field';
import { HOUR_MS, Inviting } from './inviting';
import { NetworkStatus } from './network-status';
import { QrCode } from './qr-code';

@Component({
  selector: 'tl-pair-dialog',
  imports: [CopyField, DialogFrame, MatDialogClose, NetworkStatus, QrCode],
  template: `
    <tl-dialog heading="Pair another device of yours">
      @if (paired(); as name) {
        <p role="status">
          “<bdi>{{ name }}</bdi
          >” is paired. All notebooks now follow both ways, whenever both devices are online.
        </p>
        <div class="row end"><button class="button primary" mat-dialog-close>Done</button></div>
      } @else if (link.value(); as link) {
        <p class="quiet">
          Scan this with the other device, or paste the link there under Join notebook. It gives away
          <strong>all your notebooks</strong>, so it works once, and only while this is open.
        </p>
        <tl-qr-code [text]="link" />
        <tl-copy-field label="Pairing link" [value]="link" />
        <tl-network-status />
      }
    </tl-dialog>
  `,
  styles: 'tl-qr-code { --qr: 220px; align-self: center }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PairDialog {
  private readonly workspace = inject(Workspace);
  private readonly inviting = inject(Inviting);
  private readonly since = Date.now() + HOUR_MS;
  protected readonly link = resource({
    loader: () => this.inviting.linkFor({ notebook: null, role: 'owner', once: true, lastsMs: HOUR_MS }),
  });

  protected readonly paired = current([this.workspace.contacts.rows$], () => {
    const { invitations, contacts } = this.workspace;
    const used = invitations
      .all()
      .find(({ notebook, expires, usedBy }) => !notebook && usedBy && expires >= this.since);
    const contact = contacts.get(used?.usedBy ?? '');
    return contact && nameOf(contact);
  });

  constructor() {
    inject(DestroyRef).onDestroy(() =>
      this.workspace.bus.dispatch({ type: 'invitation.revoke', notebook: null }),
    );
  }
}
