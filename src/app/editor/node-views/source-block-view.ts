import type { Node } from 'prosemirror-model';
import { Plugin, TextSelection } from 'prosemirror-state';
import { Decoration, DecorationSet } from 'prosemirror-view';
import { distinctUntilChanged, fromEvent, map, merge, startWith, switchMap, timer } from 'rxjs';
import { messageOf } from '../../core/bus/bus';
import { nodes } from '../../core/text/model/schema';
import { element, toolButton } from '../../widgets/dom';
import { mountTable, type MountedTable } from '../page-table/mount-table';
import { BaseView } from './base-view';
import { renderDiagram, renderMath } from './renderers';

const LANGUAGES = (
  'bash c cpp csharp css diff go graphql html ini java javascript json kotlin lua makefile markdown mermaid ' +
  'objectivec perl php python r ruby rust scss sql swift typescript xml yaml'
).split(' ');
const DIAGRAM_PAUSE_MS = 300;

/** Marks the block that the caret is in, if it is one that otherwise shows only its result. */
export function revealSource(): Plugin {
  return new Plugin({
    props: {
      decorations: ({ doc, selection: { $head } }) =>
        $head.parent.type.spec.code
          ? DecorationSet.create(doc, [Decoration.node($head.before(), $head.after(), { class: 'active' })])
          : null,
    },
  });
}

/** Code with its language, or a formula or a diagram with its result. */
export class SourceBlockView extends BaseView {
  override readonly contentDOM = element('code');
  private readonly language = element('button', {
    type: 'button',
    className: 'tool language',
    onclick: (event) => this.pickLanguage(event),
  });
  private readonly copy = toolButton(
    'copy',
    'Copy code',
    () => void this.context.notices.copy(this.node.textContent, 'Code'),
  );
  private readonly bar = element(
    'div',
    { className: 'controls', contentEditable: 'false' },
    this.language,
    this.copy,
  );
  private readonly result = element('div', {
    className: 'result',
    contentEditable: 'false',
    onmousedown: (event) => this.edit(event),
  });
  readonly dom = element(
    'div',
    { className: 'source-block' },
    this.bar,
    element('pre', { spellcheck: false }, this.contentDOM),
    this.result,
  );

  /** It outlives each `draw`, so that its fields keep the focus. */
  private table: MountedTable | null = null;

  override destroy(): void {
    super.destroy();
    this.table?.destroy();
  }

  protected draw(before: Node | null): void {
    const { type, attrs, textContent: source } = this.node;
    const math = type === nodes.math_block;
    const listing = attrs['language'] === 'pages';
    const rendered = listing || ((math || attrs['language'] === 'mermaid') && !!source.trim());
    this.bar.hidden = math || listing;
    this.language.dataset['label'] = attrs['language'] || 'plain text';
    this.language.ariaLabel = `Language: ${this.language.dataset['label']}`;
    this.result.hidden = !rendered;
    this.dom.toggleAttribute('data-rendered', rendered);
    if (listing)
      return (this.table ??= mountTable(this.result, this.context, this.view, this.position)).show(source);
    this.table?.destroy();
    this.table = null;
    if (!rendered) return;
    const themes$ = merge(
      this.context.workspace.settings.values$,
      fromEvent(matchMedia('(prefers-color-scheme: dark)'), 'change'),
    ).pipe(
      startWith(null),
      switchMap(() => timer(before ? DIAGRAM_PAUSE_MS : 50)),
      map(() => document.documentElement.dataset['theme']),
      distinctUntilChanged(),
    );
    const failed = (error: unknown): HTMLElement =>
      element('span', { className: 'error', textContent: messageOf(error) });
    const results$ = (math ? timer(0) : themes$.pipe(map(() => 0))).pipe(
      switchMap(() => (math ? renderMath(source, true) : renderDiagram(source)).catch(failed)),
    );
    this.drawing.add(results$.subscribe((result) => this.result.replaceChildren(result)));
  }

  private edit(event: Event): void {
    const { view } = this;
    const position = this.position();
    if (position === undefined || !view.editable || this.table) return;
    event.preventDefault();
    view.dispatch(
      view.state.tr.setSelection(TextSelection.create(view.state.doc, position + this.node.nodeSize - 1)),
    );
    view.focus();
  }

  private pickLanguage(event: Event): void {
    if (!this.view.editable) return;
    const current = String(this.node.attrs['language']);
    const set = (language: string | null): void =>
      this.setAttributes({ language: (language ?? current).replace(/\s/g, '') });
    const other = (): void =>
      void this.context.dialogs
        .ask({ heading: 'Code language', label: 'Language', action: 'Set', value: current })
        .then(set);
    const items = ['', ...LANGUAGES].map((name) => ({
      label: name || 'plain text',
      checked: name === current,
      run: () => set(name),
    }));
    this.context.menus.open(event, [items, [{ label: 'Another…', run: other }]]);
  }
}
