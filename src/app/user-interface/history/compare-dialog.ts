import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { MAT_DIALOG_DATA, MatDialogClose } from '@angular/material/dialog';
import type { History } from '../../core/history/history';
import type { Tree } from '../../core/storage/tree';
import { DialogFrame } from '../../widgets/dialog-frame';
import { Comparison } from './comparison';

export interface Compared {
  readonly history: History;
  readonly heading: string;
  readonly about: string;
  readonly before: Tree;
  readonly after: Tree;
  readonly notes?: ReadonlyMap<string, readonly string[]>;
  /** The dialog closes with it when it is pressed. */
  readonly action?: string;
}

@Component({
  selector: 'tl-compare-dialog',
  imports: [Comparison, DialogFrame, MatDialogClose],
  template: `
    <tl-dialog [heading]="data.heading">
      <p class="quiet">{{ data.about }}</p>
      <tl-comparison [history]="data.history" [before]="data.before" [after]="data.after" [notes]="notes" />
      @if (data.action; as action) {
        <div class="row end">
          <button class="button" mat-dialog-close>Cancel</button>
          <button class="button primary" [mat-dialog-close]="action">{{ action }}</button>
        </div>
      }
    </tl-dialog>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CompareDialog {
  protected readonly data = inject<Compared>(MAT_DIALOG_DATA);
  protected readonly notes = this.data.notes ?? new Map<string, string[]>();
}
