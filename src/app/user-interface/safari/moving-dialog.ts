import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { MatDialogClose } from '@angular/material/dialog';
import { RouterLink } from '@angular/router';
import { DialogFrame } from '../../widgets/dialog-frame';
import { Transfers } from '../interchange/transfers';
import { Sharing } from '../sharing/sharing';
import { appleStorage } from './apple-storage';

/** The same three ways, told from the browser that has the notes or from the installed app that lacks them. */
@Component({
  selector: 'tl-moving-dialog',
  imports: [DialogFrame, MatDialogClose, RouterLink],
  templateUrl: './moving-dialog.html',
  styles: `
    section {
      display: grid;
      justify-items: start;
      gap: 6px;
      padding-top: 12px;
      border-top: 1px solid var(--line);
    }
    h3,
    p {
      margin: 0;
      font-size: inherit;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class MovingDialog {
  protected readonly inApp = appleStorage() === 'app';
  protected readonly transfers = inject(Transfers);
  protected readonly sharing = inject(Sharing);
}
