import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { MatDialogClose, MatDialogTitle } from '@angular/material/dialog';
import { Tool } from './tool';

@Component({
  selector: 'tl-dialog',
  imports: [MatDialogClose, MatDialogTitle, Tool],
  template: `
    <h2 mat-dialog-title class="clip">{{ heading() }}</h2>
    <div class="stack"><ng-content /></div>
    <button tlTool="close" label="Close" mat-dialog-close></button>
  `,
  styles: `
    :host {
      position: relative;
      display: block;
      max-height: calc(100dvh - 64px);
      padding: 18px 20px 20px;
      overflow-y: auto;
    }
    h2 {
      margin: 0 36px 14px 0;
      padding: 0;

      &::before {
        display: none;
      }
    }
    button {
      position: absolute;
      top: calc(30px - var(--target) / 2);
      right: 12px;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class DialogFrame {
  readonly heading = input.required<string>();
}
