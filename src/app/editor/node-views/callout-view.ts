import type { Node } from 'prosemirror-model';
import { element, toolButton } from '../../widgets/dom';
import { iconElement, type IconName } from '../../widgets/icons';
import { BaseView } from './base-view';

/** Obsidian's kinds, by the look that they share. The first of each is offered in the menu. */
const LOOKS: Readonly<Record<string, { icon: IconName; kinds: string }>> = {
  note: { icon: 'info', kinds: 'info todo abstract summary tldr' },
  tip: { icon: 'tip', kinds: 'hint important' },
  success: { icon: 'check', kinds: 'check done' },
  question: { icon: 'help', kinds: 'help faq' },
  warning: { icon: 'warning', kinds: 'caution attention' },
  danger: { icon: 'danger', kinds: 'error failure fail missing bug' },
  quote: { icon: 'quote', kinds: 'cite example' },
};

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** Folding is each reader's own. The stored `fold` says only how the callout starts out. */
export class CalloutView extends BaseView {
  override readonly contentDOM = element('div', { className: 'inside' });
  private readonly kind = toolButton('info', 'Callout style', (event) => this.showMenu(event));
  private readonly toggle = toolButton('pick', 'Fold callout', () =>
    this.fold(!this.dom.hasAttribute('data-folded')),
  );
  readonly dom = element(
    'div',
    { className: 'callout', dir: 'auto' },
    this.kind,
    this.contentDOM,
    this.toggle,
  );

  protected draw(before: Node | null): void {
    const { attrs, firstChild } = this.node;
    const kind = String(attrs['kind']).toLowerCase();
    const [look = 'note', style] =
      Object.entries(LOOKS).find(([name, { kinds }]) => [name, ...kinds.split(' ')].includes(kind)) ?? [];
    this.dom.dataset['look'] = look;
    this.dom.toggleAttribute('data-untitled', !firstChild?.content.size);
    this.contentDOM.style.setProperty('--kind', `"${CSS.escape(capitalised(kind))}"`);
    if (before?.attrs['kind'] !== attrs['kind'])
      this.kind.replaceChildren(iconElement(style?.icon ?? 'info'));
    this.kind.contentEditable = this.toggle.contentEditable = 'false';
    this.toggle.hidden = !attrs['fold'];
    // Nobody should type into lines that they cannot see.
    if (!before) this.fold(attrs['fold'] === '-');
    else if (!attrs['fold'] || (this.view.hasFocus() && before.childCount < this.node.childCount))
      this.fold(false);
  }

  private fold(folded: boolean): void {
    this.dom.toggleAttribute('data-folded', folded);
    this.toggle.ariaExpanded = String(!folded);
  }

  private showMenu(event: Event): void {
    if (!this.view.editable) return;
    const { attrs } = this.node;
    const kinds = Object.entries(LOOKS).map(([kind, { icon }]) => ({
      label: capitalised(kind),
      icon,
      checked: kind === attrs['kind'],
      run: () => this.setAttributes({ kind }),
    }));
    const folds = Object.entries({ '': 'Always open', '+': 'Foldable', '-': 'Folded at first' }).map(
      ([fold, label]) => ({
        label,
        checked: fold === attrs['fold'],
        run: () => this.setAttributes({ fold }),
      }),
    );
    this.context.menus.open(event, [kinds, folds]);
  }
}
