import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { MatDialogClose, MatDialogRef } from '@angular/material/dialog';
import { DialogFrame } from '../../widgets/dialog-frame';

@Component({
  selector: 'tl-backup-dialog',
  imports: [DialogFrame, MatDialogClose],
  template: `
    <tl-dialog heading="Back up everything">
      <form
        class="stack"
        (submit)="finish(first.value, second.value, history.checked); $event.preventDefault()"
      >
        <p class="quiet">
          One file with every notebook and attachment. Import it to restore them. Without its passphrase,
          nobody can.
        </p>
        <label class="field"
          ><span>Passphrase, if you want one</span
          ><input #first class="input" type="password" autocomplete="new-password"
        /></label>
        <label class="field"
          ><span>The same again</span
          ><input #second class="input" type="password" autocomplete="new-password"
        /></label>
        <label class="choice"><input #history type="checkbox" checked />Include commits and drafts</label>
        @if (differ()) {
          <p class="error" role="alert">The two differ.</p>
        }
        <div class="row end">
          <button class="button" mat-dialog-close>Cancel</button>
          <button class="button primary" type="submit">Save the backup</button>
        </div>
      </form>
    </tl-dialog>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BackupDialog {
  private readonly dialog = inject(MatDialogRef);
  protected readonly differ = signal(false);

  protected finish(passphrase: string, again: string, withHistory: boolean): void {
    this.differ.set(passphrase !== again);
    if (!this.differ()) this.dialog.close({ passphrase, withHistory });
  }
}
