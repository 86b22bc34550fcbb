import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { Dialogs } from '../widgets/dialogs';
import { Icon } from '../widgets/icon';
import { keyLabel } from '../widgets/keys';
import { Menus } from '../widgets/menus';
import { RovingFocus } from '../widgets/roving-focus';
import { Tool } from '../widgets/tool';
import type { Editor } from './editor';
import { stateOf } from './editor-state';
import { FORMATS, type Format } from './formats';
import { promptForLink } from './link-prompt';

const { paragraph, heading1, heading2, heading3, codeBlock, bold, italic, code } = FORMATS;
const STYLES: readonly Format[] = [paragraph, heading1, heading2, heading3, codeBlock];
const MARKS: readonly Format[] = [bold, italic, code];
const BLOCKS: readonly Format[] = [
  FORMATS.bullets,
  FORMATS.numbers,
  FORMATS.outdent,
  FORMATS.indent,
  FORMATS.quote,
  FORMATS.rule,
];

@Component({
  selector: 'tl-toolbar',
  imports: [Icon, Tool],
  templateUrl: './toolbar.html',
  styleUrl: './toolbar.scss',
  hostDirectives: [RovingFocus],
  // The text keeps the focus, and a phone its keyboard.
  host: { role: 'toolbar', 'aria-label': 'Formatting', '(mousedown)': '$event.preventDefault()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Toolbar {
  readonly editor = input.required<Editor>();
  private readonly menus = inject(Menus);
  private readonly dialogs = inject(Dialogs);
  private readonly state = stateOf(this.editor);

  protected readonly keyLabel = keyLabel;
  protected readonly groups = [MARKS, BLOCKS];
  protected readonly style = computed(() => STYLES.find((format) => this.isOn(format))?.label ?? 'Style');

  protected isOn({ isOn }: Format): boolean | null {
    const state = this.state();
    return isOn && state ? isOn(state) : null;
  }

  protected chooseStyle(event: Event): void {
    const items = STYLES.map((format) => ({
      ...format,
      keys: format.key && keyLabel(format.key),
      checked: !!this.isOn(format),
      run: () => this.editor().run(format.run),
    }));
    this.menus.open(event, [items]);
  }

  protected link(): void {
    void promptForLink(this.editor(), this.dialogs);
  }
}
