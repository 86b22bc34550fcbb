import { ChangeDetectionStrategy, Component } from '@angular/core';
import { DialogFrame } from '../../widgets/dialog-frame';
import { keyLabel } from '../../widgets/keys';
import type { Format } from '../input/format';
import { FORMATS } from '../input/formats';

const OTHER_KEYS = {
  Undo: 'Mod-z',
  Redo: 'Mod-Shift-z',
  'Find and replace': 'Mod-f',
  'Line break': 'Shift-Enter',
  'Tick a task; leave code or a table': 'Mod-Enter',
  'Paste as plain text': 'Mod-Shift-v',
  'Leave the text, so that Tab moves on': 'Escape',
};

const TYPED = {
  'Insert anything': '/',
  Heading: '# ',
  Lists: '-   1.   [ ]',
  'Quote, callout': '>   > [!note]',
  'Code, diagram': '```js   ```mermaid',
  Table: '| a | b | Enter',
  Divider: '---',
  'Bold, italic, code': '**a** *a* `a`',
  'Struck, highlighted': '~~a~~ ==a==',
  'Underlined, low, high': '<u>a</u> ~a~ ^a^',
  Formula: '$a$   $$ Enter',
  'Link, image': '[a](url) ![a](url)',
  'Page, embed, tag': '[[a]] ![[a]] #a',
  'Heading, block of a page': '[[a#   [[a#^',
  Emoji: ':smile',
  Footnote: '[^1]   ^[a]',
  Comment: '%%a%%   <!-- a -->',
  Abbreviation: '*[a]: meaning Enter',
  'Suggest adding, deleting': '{++a++} {--a--}',
  'Suggest replacing': '{~~a~>b~~}',
  'Flag and remark': '{==a==}{>>b<<}',
};

@Component({
  selector: 'tl-shortcuts-dialog',
  imports: [DialogFrame],
  template: `
    <tl-dialog heading="Shortcuts">
      <div class="columns" tabindex="0" role="group" aria-label="Keys and Markdown">
        @for (column of columns; track $index) {
          <dl>
            @for (row of column; track row[0]) {
              <div class="row">
                <dt class="grow">{{ row[0] }}</dt>
                <dd>
                  <kbd>{{ row[1] }}</kbd>
                </dd>
              </div>
            }
          </dl>
        }
      </div>
    </tl-dialog>
  `,
  styles: `
    .columns {
      display: grid;
      grid-template-columns: repeat(auto-fit, minmax(280px, 1fr));
      gap: 16px 36px;
    }
    dl,
    dd {
      margin: 0;
    }
    .row {
      min-height: 24px;
    }
    kbd {
      color: var(--quiet);
      font: 12px var(--mono);
      font-variant-ligatures: none;
      white-space: pre;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ShortcutsDialog {
  private readonly keys = [
    ...Object.values<Format>(FORMATS).flatMap(({ label, key }) => (key ? [[label, key] as const] : [])),
    ...Object.entries(OTHER_KEYS),
  ];
  protected readonly columns = [
    this.keys.map(([label, key]) => [label, keyLabel(key)]),
    Object.entries(TYPED),
  ];
}
