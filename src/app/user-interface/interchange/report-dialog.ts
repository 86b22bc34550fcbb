import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { MAT_DIALOG_DATA, MatDialogClose } from '@angular/material/dialog';
import type { Remark } from '../../core/interchange/bundle/bundle';
import { DialogFrame } from '../../widgets/dialog-frame';
import { download } from '../../widgets/download';

export interface Outcome {
  readonly heading: string;
  readonly summary: string;
  readonly failed?: boolean;
  readonly remarks?: readonly Remark[];
  /** The dialog closes with the one that is pressed. The last is the likeliest. */
  readonly answers: readonly string[];
}

const SHOWN = 200;

@Component({
  selector: 'tl-report-dialog',
  imports: [DialogFrame, MatDialogClose],
  template: `
    <tl-dialog [heading]="outcome.heading">
      <p [class.error]="outcome.failed" [attr.role]="outcome.failed ? 'alert' : null">
        {{ outcome.summary }}
      </p>
      @if (outcome.remarks; as remarks) {
        @if (remarks.length) {
          <ul class="list" tabindex="0" aria-label="What did not come over as it was">
            @for (remark of remarks.slice(0, shown); track $index) {
              <li>
                <span class="grow"
                  ><bdi>{{ remark.where }}</bdi
                  ><small>{{ remark.what }}</small></span
                >
              </li>
            }
          </ul>
          @if (remarks.length > shown) {
            <p class="quiet">The saved report has {{ remarks.length - shown }} more.</p>
          }
        } @else {
          <p class="quiet">Everything came over.</p>
        }
      }
      <div class="row wrap end">
        @if (outcome.remarks?.length) {
          <button class="button" type="button" (click)="save()">Save this report</button>
        }
        @for (answer of outcome.answers; track answer) {
          <button class="button" [class.primary]="$last" [mat-dialog-close]="answer">{{ answer }}</button>
        }
      </div>
    </tl-dialog>
  `,
  styles: ':host { overflow-wrap: anywhere } ul { max-height: 40vh; overflow-y: auto }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ReportDialog {
  protected readonly outcome = inject<Outcome>(MAT_DIALOG_DATA);
  protected readonly shown = SHOWN;

  protected save(): void {
    const { heading, summary, remarks = [] } = this.outcome;
    download(
      new Blob([[summary, ...remarks.map(({ where, what }) => `${where}: ${what}`)].join('\n')]),
      `${heading}.txt`,
    );
  }
}
