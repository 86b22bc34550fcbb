import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import type { EditorState } from 'prosemirror-state';
import { keyLabel } from '../../widgets/keys';
import { Tool } from '../../widgets/tool';
import type { Format } from '../input/format';
import type { Editor } from '../view/editor';

/** A row of buttons that each apply a format, and show whether it is on. */
@Component({
  selector: 'tl-format-buttons',
  imports: [Tool],
  template: `
    @let now = state();
    @for (format of formats(); track format.label) {
      <button
        [tlTool]="format.icon"
        [label]="format.label"
        [keys]="format.key && keyLabel(format.key)"
        [attr.aria-pressed]="now && format.isOn?.(now)"
        (click)="editor().run(format.run)"
      ></button>
    }
  `,
  styles: ':host { display: contents }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FormatButtons {
  readonly editor = input.required<Editor>();
  readonly state = input.required<EditorState | null>();
  readonly formats = input.required<readonly Format[]>();
  protected readonly keyLabel = keyLabel;
}
