import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  ElementRef,
  input,
  output,
  signal,
  untracked,
  viewChild,
} from '@angular/core';
import { Fragment, Slice } from 'prosemirror-model';
import {
  findNext,
  findPrev,
  getMatchHighlights,
  replaceAll,
  replaceNext,
  search,
  SearchQuery,
  setSearchState,
  type SearchResult,
} from 'prosemirror-search';
import { Selection, type Command, type EditorState } from 'prosemirror-state';
import { withIntent } from '../../core/text/binding/text-binding';
import { Tool } from '../../widgets/tool';
import type { Editor } from '../view/editor';
import { stateOf } from '../view/state-signal';

/** The library would read `$&` and `$1` in the replacement as references, and has no reliable escape for them. */
class PlainQuery extends SearchQuery {
  override getReplacements(
    { doc, schema }: EditorState,
    { from, to }: SearchResult,
  ): ReturnType<SearchQuery['getReplacements']> {
    const text = this.replace ? schema.text(this.replace, doc.nodeAt(from)?.marks) : null;
    return [{ from, to, insert: new Slice(Fragment.from(text), 0, 0) }];
  }
}

@Component({
  selector: 'tl-find-bar',
  imports: [Tool],
  templateUrl: './find-bar.html',
  styles: `
    :host {
      display: flex;
      flex-wrap: wrap;
      justify-content: center;
      gap: 4px 16px;
      padding: 6px 10px;
      border-bottom: 1px solid var(--line);
    }
    .row {
      flex: 0 1 400px;
      gap: 2px;
    }
    output {
      flex: none;
      min-width: 64px;
      font-size: 13px;
      text-align: center;
    }
  `,
  host: { role: 'search', '(keydown.escape)': 'close()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FindBar {
  readonly editor = input.required<Editor>();
  readonly closed = output();
  private readonly field = viewChild.required<ElementRef<HTMLInputElement>>('field');
  protected readonly state = stateOf(this.editor);
  protected readonly commands = { findNext, findPrev, replaceAll, replaceNext };
  protected readonly wanted = signal('');
  protected readonly replacement = signal('');
  protected readonly caseSensitive = signal(false);

  protected readonly count = computed(() => {
    const state = this.state();
    const matches =
      state && this.wanted()
        ? getMatchHighlights(state)
            .find()
            .sort((a, b) => a.from - b.from)
        : null;
    const at = matches?.findIndex(({ from }) => from === state?.selection.from) ?? -1;
    return !matches ? '' : at < 0 ? `${matches.length} found` : `${at + 1} of ${matches.length}`;
  });

  constructor() {
    effect((onCleanup) => onCleanup(untracked(() => this.editor().addPlugin(search()))));
    afterNextRender(() => this.focus());
  }

  focus(): void {
    const { doc, selection } = this.editor().view.state;
    const field = this.field().nativeElement;
    if (!selection.empty && selection.$from.sameParent(selection.$to))
      this.wanted.set((field.value = doc.textBetween(selection.from, selection.to)));
    this.run();
    field.focus();
    field.select();
  }

  /** The match that is selected stays so for as long as it still matches. */
  protected findAsTyped(text: string): void {
    const { view } = this.editor();
    this.wanted.set(text);
    view.dispatch(view.state.tr.setSelection(Selection.near(view.state.selection.$from)));
    this.run(findNext);
  }

  /** Sets the query, and then runs a command with the focus left in the bar. */
  protected run(command?: Command): void {
    const { view } = this.editor();
    const query = new PlainQuery({
      search: this.wanted(),
      replace: this.replacement(),
      caseSensitive: this.caseSensitive(),
      literal: true,
    });
    view.dispatch(setSearchState(view.state.tr, query));
    if (command?.(view.state, (transaction) => view.dispatch(withIntent(transaction, { kind: 'replace' }))))
      view.dom.querySelector('.ProseMirror-active-search-match')?.scrollIntoView({ block: 'center' });
  }

  protected close(): void {
    this.editor().view.focus();
    this.closed.emit();
  }
}
