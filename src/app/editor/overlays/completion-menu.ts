import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  effect,
  inject,
  input,
  signal,
  untracked,
  type Signal,
} from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import type { EditorState } from 'prosemirror-state';
import { asapScheduler, fromEvent, subscribeOn, type Observable } from 'rxjs';
import { randomId } from '../../core/bytes/ids';
import { Anchored, type Box } from '../../widgets/anchored';
import { Icon } from '../../widgets/icon';
import type { Editor } from '../view/editor';
import { stateOf } from '../view/state-signal';
import type { Completion, CompletionSource, LookUp } from './completion';
import { COMPLETION_SOURCES } from './completions';

const LOOK_BACK = 120;

interface Offer {
  readonly label: string;
  readonly query: string;
  readonly from: number;
  readonly options: readonly Completion[];
}

/** The list that opens while a `/` command, a link, a tag or an emoji is being typed. The focus stays in the text. */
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
            @if (option.icon) {
              <tl-icon [name]="option.icon" />
            }
            <span class="grow clip">{{ option.label }}</span>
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
  private readonly lookedUp = new Map<string, unknown>();
  private readonly arrivals = signal(0);
  private readonly lifetime = inject(DestroyRef);
  protected readonly id = `option-${randomId()}-`;
  /** What is looked up may arrive after keys that offered nothing, and so were skipped. */
  protected readonly offer = computed(
    () => (this.arrivals(), this.dismissedAt(), this.state() && this.currentOffer()),
  );
  /** By the arrow keys. */
  private readonly picked = signal<{ query: string; index: number } | null>(null);
  protected readonly chosen = computed(() => {
    const offer = this.offer();
    return offer ? this.chosenIn(offer) : -1;
  });
  protected readonly anchor = (): Box | null => {
    const from = this.offer()?.from;
    return from === undefined ? null : this.editor().view.coordsAtPos(from);
  };

  constructor() {
    effect((onCleanup) => {
      const keys$ = fromEvent<KeyboardEvent>(this.editor().view.dom.parentElement as HTMLElement, 'keydown', {
        capture: true,
      });
      const subscription = keys$.subscribe((event) => this.onKey(event));
      subscription.add(
        this.editor().updates$.subscribe(() =>
          untracked(() => {
            if (this.dismissedAt() < 0 && !this.picked()) return;
            const asked = this.asked();
            if (!asked.some(({ from }) => from === this.dismissedAt())) this.dismissedAt.set(-1);
            if (!asked.some(({ query }) => query === this.picked()?.query)) this.picked.set(null);
          }),
        ),
      );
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

  /** The sources that what stands before the caret asks for. */
  private asked(): { source: CompletionSource; query: string; from: number }[] {
    const { $from, empty } = this.editor().view.state.selection;
    if (!empty || $from.parent.type.spec.code || $from.marks().some(({ type }) => type.spec.code)) return [];
    const before = $from.parent.textBetween(
      Math.max(0, $from.parentOffset - LOOK_BACK),
      $from.parentOffset,
      null,
      '\ufffc',
    );
    return COMPLETION_SOURCES.flatMap((source) => {
      const [typed, query = ''] = source.pattern.exec(before) ?? [];
      return typed ? { source, query, from: $from.pos - typed.length } : [];
    });
  }

  /** Read from the view and not the signal, because Enter may come before the next change detection. */
  private currentOffer(): Offer | null {
    const editor = this.editor();
    if (!editor.view.editable || !editor.typedLast) return null;
    for (const { source, query, from } of this.asked()) {
      const options =
        from !== this.dismissedAt() && editor.view.hasFocus()
          ? source.options(query, editor, this.lookUp)
          : [];
      if (options.length) return { label: source.label, query, from, options };
    }
    return null;
  }

  private readonly lookUp: LookUp = <T>(name: string, source: () => Observable<T>) => {
    if (!this.lookedUp.has(name)) {
      this.lookedUp.set(name, undefined);
      untracked(source)
        .pipe(subscribeOn(asapScheduler), takeUntilDestroyed(this.lifetime))
        .subscribe((value) => {
          this.lookedUp.set(name, value);
          this.arrivals.update((count) => count + 1);
        });
    }
    return this.lookedUp.get(name) as T | undefined;
  };

  private chosenIn({ query, options }: Offer): number {
    const picked = this.picked();
    return picked?.query === query ? picked.index : options[0]?.loose ? -1 : 0;
  }

  private onKey(event: KeyboardEvent): void {
    const isOurs = /^(Arrow(Up|Down)|Enter|Tab|Escape)$/.test(event.key) && !event.isComposing;
    const offer = isOurs && this.currentOffer();
    if (!offer) return;
    const [{ options, query }, chosen] = [offer, this.chosenIn(offer)];
    if (event.key === 'Enter' && chosen < 0) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.key === 'Escape') this.dismissedAt.set(offer.from);
    else if (event.key === 'ArrowDown') this.picked.set({ query, index: (chosen + 1) % options.length });
    else if (event.key === 'ArrowUp')
      this.picked.set({ query, index: (chosen > 0 ? chosen : options.length) - 1 });
    else this.apply(options[chosen] ?? (options[0] as Completion));
  }
}
