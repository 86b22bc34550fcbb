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
import {
  findNext,
  findPrev,
  getMatchHighlights,
  replaceAll,
  replaceNext,
  search,
  setSearchState,
} from 'prosemirror-search';
import { Selection, type Command } from 'prosemirror-state';
import { withIntent } from '../../core/text/binding/text-binding';
import { hasMod } from '../../widgets/keys';
import { Tool } from '../../widgets/tool';
import type { Editor } from '../view/editor';
import { stateOf } from '../view/state-signal';
import { queryFor } from './find-query';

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
      flex: 0 1 420px;
      gap: 2px;
    }
    output {
      flex: none;
      min-width: 64px;
      font-size: 13px;
      text-align: center;
    }
  `,
  host: { role: 'search', '(keydown.escape)': 'close()', '(keydown)': 'undoInPage($event)' },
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

  protected readonly wholeWord = signal(false);
  protected readonly regexp = signal(false);
  /** Whether the user's last act here was to replace, and not to type in a field. */
  protected replacedLast = false;
  private readonly query = computed(() =>
    queryFor({
      search: this.wanted(),
      replace: this.replacement(),
      caseSensitive: this.caseSensitive(),
      wholeWord: this.wholeWord(),
      regexp: this.regexp(),
    }),
  );
  protected readonly count = computed(() => {
    if (this.wanted() && !this.query().valid) return 'Bad pattern';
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
    this.replacedLast = false;
    view.dispatch(view.state.tr.setSelection(Selection.near(view.state.selection.$from)));
    this.run(findNext);
  }

  /** Sets the query, and then runs a command with the focus left in the bar. */
  protected run(command?: Command): void {
    const { view } = this.editor();
    view.dispatch(setSearchState(view.state.tr, this.query()));
    this.replacedLast ||= command === replaceAll || command === replaceNext;
    if (command?.(view.state, (transaction) => view.dispatch(withIntent(transaction, { kind: 'replace' }))))
      view.dom.querySelector('.ProseMirror-active-search-match')?.scrollIntoView({ block: 'center' });
  }

  protected undoInPage(event: KeyboardEvent): void {
    const key = hasMod(event) ? event.key.toLowerCase() : '';
    if (!/^[yz]$/.test(key) || !(this.replacedLast || event.target instanceof HTMLButtonElement)) return;
    event.preventDefault();
    if (key === 'z' && !event.shiftKey) this.editor().undo();
    else this.editor().redo();
  }

  protected close(): void {
    this.editor().view.focus();
    this.closed.emit();
  }
}
