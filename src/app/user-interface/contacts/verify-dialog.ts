import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { MAT_DIALOG_DATA, MatDialogClose } from '@angular/material/dialog';
import { DialogFrame } from '../../widgets/dialog-frame';

@Component({
  selector: 'tl-verify-dialog',
  imports: [DialogFrame, MatDialogClose],
  template: `
    <tl-dialog [heading]="'Verify ' + data.name">
      <p class="quiet">Have them open Verify for you too, and compare the numbers in person or on a call.</p>
      <output aria-label="Verification code">{{ data.code }}</output>
      <div class="row end">
        <button class="button" mat-dialog-close="different">They differ</button>
        <button class="button primary" mat-dialog-close="same">They are the same</button>
      </div>
    </tl-dialog>
  `,
  styles: 'output { align-self: center; width: 18ch; font: 22px/1.6 var(--mono); text-align: center }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class VerifyDialog {
  protected readonly data = inject<{ name: string; code: string }>(MAT_DIALOG_DATA);
}
