import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { isInTable } from 'prosemirror-tables';
import { Icon } from '../../widgets/icon';
import { keyLabel } from '../../widgets/keys';
import { RovingFocus } from '../../widgets/roving-focus';
import { Tool } from '../../widgets/tool';
import { CELL_COLOURS, HIGHLIGHTS, TEXT_COLOURS } from '../input/colour-formats';
import { ALIGNMENTS, BLOCK_FORMATS, FORMATS, INSERTABLE, STYLES } from '../input/formats';
import { TABLE_FORMATS } from '../input/table-formats';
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
    colours: [TEXT_COLOURS, HIGHLIGHTS],
    alignments: [ALIGNMENTS],
    table: TABLE_FORMATS,
    fills: [CELL_COLOURS],
    more: [
      [F.strike, F.subscript, F.superscript, F.keyboard, F.comment, F.clear],
      [F.discuss, F.suggestAdding, F.suggestDeleting, F.accept, F.reject, F.acceptAll, F.rejectAll],
      BLOCK_FORMATS,
      [F.foldAll, F.unfoldAll, F.markdown],
    ],
  };

  protected readonly inTable = computed(() => {
    const state = this.state();
    return !!state && isInTable(state);
  });
  protected readonly style = computed(() => {
    const state = this.state();
    return (state && STYLES.slice(0, 5).find(({ isOn }) => isOn?.(state))?.label) ?? 'Style';
  });
}
