import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { Icon } from '../../widgets/icon';
import { keyLabel } from '../../widgets/keys';
import { RovingFocus } from '../../widgets/roving-focus';
import { Tool } from '../../widgets/tool';
import { BLOCK_FORMATS, FORMATS, INSERTABLE, STYLES, TABLE_FORMATS } from '../input/formats';
import type { Editor } from '../view/editor';
import { inSameFormats, stateOf } from '../view/state-signal';
import { FormatButtons } from './format-buttons';

const F = FORMATS;

@Component({
  selector: 'tl-toolbar',
  imports: [FormatButtons, Icon, Tool],
  templateUrl: './toolbar.html',
  styleUrl: './toolbar.scss',
  hostDirectives: [RovingFocus],
  // The text keeps the focus, and a phone its keyboard.
  host: { role: 'toolbar', 'aria-label': 'Formatting', '(mousedown)': '$event.preventDefault()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Toolbar {
  readonly editor = input.required<Editor>();
  protected readonly state = stateOf(this.editor, inSameFormats);
  protected readonly keyLabel = keyLabel;
  protected readonly marks = [F.bold, F.italic, F.underline, F.highlight, F.code, F.link];
  protected readonly lists = [F.bullets, F.numbers, F.tasks, F.outdent, F.indent];
  protected readonly menus = {
    styles: [STYLES],
    insert: [INSERTABLE],
    more: [
      [F.strike, F.subscript, F.superscript, F.comment, F.clear],
      [F.discuss, F.suggestAdding, F.suggestDeleting, F.accept, F.reject, F.acceptAll, F.rejectAll],
      BLOCK_FORMATS,
      TABLE_FORMATS,
    ],
  };

  protected readonly style = computed(() => {
    const state = this.state();
    return (state && STYLES.slice(0, 5).find(({ isOn }) => isOn?.(state))?.label) ?? 'Style';
  });
}
