import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { MAT_DIALOG_DATA } from '@angular/material/dialog';
import { formatPeerId } from '../../core/identity/peer-id';
import { inviteLink } from '../../core/sync/invitation';
import { Workspace } from '../../core/workspace';
import { DialogFrame } from '../../widgets/dialog-frame';
import { Place } from '../shell/place';
import { SITE } from '../start-up/site';
import { CopyField } from './copy-field';
import { JoinRequests } from './join-requests';
import { MemberList } from './member-list';
import { NetworkStatus } from './network-status';

@Component({
  selector: 'tl-share-dialog',
  imports: [CopyField, DialogFrame, JoinRequests, MemberList, NetworkStatus],
  template: `
    <tl-dialog [heading]="'Share “' + place.notebookName() + '”'">
      <tl-join-requests />
      <p class="quiet">
        @if (place.role() === 'owner') {
          Send either of these, and keep Twinleaf open. Nobody sees anything until you allow them in.
        } @else {
          Only the owner can let people in. The link asks the owner, who has to be online.
        }
      </p>
      <tl-copy-field label="Invite link" [value]="link" />
      <tl-copy-field label="Your peer ID" [value]="peerId" />
      @if (place.role() === 'owner') {
        <label class="choice">
          <input #offer type="checkbox" [checked]="offered()" (change)="setOffered(offer.checked)" />
          People may ask to join
        </label>
      }
      <tl-network-status />
      <tl-member-list [notebook]="notebook" />
    </tl-dialog>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ShareDialog {
  private readonly workspace = inject(Workspace);
  protected readonly place = inject(Place);
  protected readonly notebook = inject<string>(MAT_DIALOG_DATA);
  protected readonly link = inviteLink(SITE, this.notebook);
  protected readonly peerId = formatPeerId(this.workspace.device.id);
  protected readonly offered = computed(() => !!this.place.entry()?.offered);

  protected setOffered(offered: boolean): void {
    this.workspace.bus.dispatch({ type: 'notebook.offer', notebook: this.notebook, offered });
  }
}
