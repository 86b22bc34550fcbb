import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  input,
  linkedSignal,
  signal,
  untracked,
  type Signal,
} from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import type { EditorState } from 'prosemirror-state';
import { fromEvent, Subject, switchMap, take } from 'rxjs';
import { randomId } from '../../core/bytes/ids';
import type { TagCount } from '../../core/search/lookups';
import { Anchored, type Box } from '../../widgets/anchored';
import { Icon } from '../../widgets/icon';
import type { Editor } from '../view/editor';
import { stateOf } from '../view/state-signal';
import type { Completion } from './completion';
import { COMPLETION_SOURCES } from './completions';

const LOOK_BACK = 120;

/** The list that opens while a `/` command, a `[[` link or a `#` tag is being typed. The focus stays in the text. */
@Component({
  selector: 'tl-completion-menu',
  imports: [Anchored, Icon],
  template: `
    @if (offer(); as offer) {
      <div
        class="menu"
        role="listbox"
        tabindex="0"
        [attr.aria-label]="offer.label"
        [tlAnchored]="anchor"
        (mousedown)="$event.preventDefault()"
      >
        @for (option of offer.options; track $index) {
          <button
            class="menu-item"
            type="button"
            role="option"
            tabindex="-1"
            [id]="id + $index"
            [attr.aria-selected]="$index === chosen()"
            (click)="apply(option)"
          >
            <tl-icon [name]="option.icon" /><span class="grow clip">{{ option.label }}</span>
            <kbd class="clip" aria-hidden="true">{{ option.hint }}</kbd>
          </button>
        }
      </div>
    }
  `,
  styles:
    '.menu { width: 290px; max-height: min(310px, 38vh) } .menu:not(:popover-open) { display: none } kbd { max-width: 45% }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CompletionMenu {
  readonly editor = input.required<Editor>();
  private readonly state: Signal<EditorState | null> = stateOf(this.editor, () =>
    untracked(() => !this.offer() && !this.currentOffer()),
  );
  private readonly dismissedAt = signal(-1);
  private readonly tags = signal<readonly TagCount[]>([]);
  private readonly wantsTags = new Subject<void>();
  protected readonly id = `option-${randomId()}-`;
  /** Tags may arrive after keys that offered nothing, and so were skipped. */
  protected readonly offer = computed(() => (this.tags(), this.state() && this.currentOffer()));
  private readonly query = computed(() => this.offer()?.query);
  protected readonly chosen = linkedSignal({ source: this.query, computation: () => 0 });

  protected readonly anchor = (): Box | null => {
    const from = this.offer()?.from;
    return from === undefined ? null : this.editor().view.coordsAtPos(from);
  };

  constructor() {
    this.wantsTags
      .pipe(
        take(1),
        switchMap(() => {
          const { workspace, key } = this.editor().context;
          return workspace.index.watch((index) => index.tags(key.notebook));
        }),
        takeUntilDestroyed(),
      )
      .subscribe((tags) => this.tags.set(tags));
    effect((onCleanup) => {
      const keys$ = fromEvent<KeyboardEvent>(this.editor().view.dom.parentElement as HTMLElement, 'keydown', {
        capture: true,
      });
      const subscription = keys$.subscribe((event) => this.onKey(event));
      onCleanup(() => subscription.unsubscribe());
    });
    afterRenderEffect(() => {
      const option = this.offer() && document.getElementById(this.id + this.chosen());
      const { dom } = this.editor().view;
      if (option) dom.setAttribute('aria-activedescendant', option.id);
      else dom.removeAttribute('aria-activedescendant');
      option?.scrollIntoView({ block: 'nearest' });
    });
  }

  protected apply(option: Completion): void {
    const editor = this.editor();
    const { view } = editor;
    const from = this.currentOffer()?.from;
    if (from === undefined) return;
    view.dispatch(view.state.tr.delete(from, view.state.selection.from));
    option.apply(editor);
  }

  /** Read from the view and not the signal, because Enter may come before the next change detection. */
  private currentOffer(): {
    label: string;
    query: string;
    from: number;
    options: readonly Completion[];
  } | null {
    const editor = this.editor();
    const { view } = editor;
    const { $from, empty } = view.state.selection;
    const inCode = $from.parent.type.spec.code || $from.marks().some(({ type }) => type.spec.code);
    if (!empty || inCode || !view.editable || !view.hasFocus() || !editor.typedLast) return null;
    const before = $from.parent.textBetween(
      Math.max(0, $from.parentOffset - LOOK_BACK),
      $from.parentOffset,
      null,
      '\ufffc',
    );
    for (const source of COMPLETION_SOURCES) {
      const [typed, query = ''] = source.pattern.exec(before) ?? [];
      const from = $from.pos - (typed?.length ?? 0);
      const options =
        typed && from !== this.dismissedAt() ? source.options(query, editor, () => this.knownTags()) : [];
      if (options.length) return { label: source.label, query, from, options };
    }
    return null;
  }

  private knownTags(): readonly TagCount[] {
    untracked(() => this.wantsTags.next());
    return this.tags();
  }

  private onKey(event: KeyboardEvent): void {
    const offer =
      /^(Arrow(Up|Down)|Enter|Tab|Escape)$/.test(event.key) && !event.isComposing
        ? this.currentOffer()
        : null;
    if (!offer) return;
    event.preventDefault();
    event.stopPropagation();
    const { options } = offer;
    if (event.key === 'Escape') this.dismissedAt.set(offer.from);
    else if (event.key.startsWith('Arrow'))
      this.chosen.set((this.chosen() + (event.key === 'ArrowUp' ? -1 : 1) + options.length) % options.length);
    else this.apply(options[this.chosen()] ?? (options[0] as Completion));
  }
}
