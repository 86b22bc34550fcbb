import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { MAT_DIALOG_DATA, MatDialogClose, MatDialogRef } from '@angular/material/dialog';
import { DialogFrame } from './dialog-frame';

export interface Question {
  readonly heading: string;
  readonly label: string;
  readonly action: string;
  readonly note?: string;
  /** Hidden as it is typed, and given with its spaces. */
  readonly secret?: boolean;
  readonly value?: string;
  readonly placeholder?: string;
}

/** Asks for one line of text. */
@Component({
  selector: 'tl-ask-dialog',
  imports: [DialogFrame, MatDialogClose],
  template: `
    <tl-dialog [heading]="question.heading">
      <form
        class="stack"
        (submit)="
          dialog.close({ text: question.secret ? answer.value : answer.value.trim() });
          $event.preventDefault()
        "
      >
        @if (question.note) {
          <p class="quiet">{{ question.note }}</p>
        }
        <label class="field">
          <span>{{ question.label }}</span>
          <input
            #answer
            class="input"
            dir="auto"
            autocomplete="off"
            [type]="question.secret ? 'password' : 'text'"
            [value]="question.value ?? ''"
            [placeholder]="question.placeholder ?? ''"
            (focus)="answer.select()"
          />
        </label>
        <div class="row end">
          <button class="button" mat-dialog-close>Cancel</button>
          <button class="button primary" type="submit">{{ question.action }}</button>
        </div>
      </form>
    </tl-dialog>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class AskDialog {
  protected readonly question = inject<Question>(MAT_DIALOG_DATA);
  protected readonly dialog = inject<MatDialogRef<AskDialog, { text: string }>>(MatDialogRef);
}
