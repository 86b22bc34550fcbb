import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  input,
  linkedSignal,
  output,
  signal,
  untracked,
} from '@angular/core';
import { fromEvent } from 'rxjs';
import type { Hit } from '../../core/search/corpus';
import type { Marked } from '../../core/search/snippet';
import { fold } from '../../core/search/words';
import { CHAT } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { Icon } from '../../widgets/icon';
import type { IconName } from '../../widgets/icons';
import { Panels } from '../place/panels';
import { Place } from '../place/place';
import { injectCommands } from './all-commands';
import { IndexStatus } from './index-status';
import { MarkedText } from './marked-text';

interface Option {
  readonly icon: IconName;
  readonly heading: Marked;
  readonly aside: string;
  readonly snippet?: Marked;
  readonly run: () => void;
}

@Component({
  selector: 'tl-search-results',
  imports: [Icon, IndexStatus, MarkedText],
  template: `
    <div
      id="search-results"
      role="listbox"
      tabindex="0"
      aria-label="Results"
      [hidden]="!options().length"
      [attr.data-query]="answer()?.query"
    >
      @for (option of options(); track $index) {
        <button
          class="menu-item"
          type="button"
          role="option"
          tabindex="-1"
          [id]="'result-' + $index"
          [attr.aria-selected]="$index === cursor()"
          (click)="chosen.emit(option.run)"
        >
          <tl-icon [name]="option.icon" />
          <span class="grow">
            <span class="row"
              ><tl-marked-text class="grow clip" [parts]="option.heading" /><small class="clip quiet">{{
                option.aside
              }}</small></span
            >
            @if (option.snippet; as snippet) {
              <tl-marked-text class="snippet clip quiet" [parts]="snippet" />
            }
          </span>
        </button>
      }
    </div>
    <p class="quiet">
      <tl-index-status />
      {{ answer()?.query && !options().length ? 'Nothing matches.' : '' }}
      <span class="help">Narrow it with "a phrase", -word, tag:name or in:section.</span>
    </p>
  `,
  styles: `
    [role='listbox'] {
      max-height: min(460px, var(--visible-height, 100vh) - 200px);
      padding: 5px;
      overflow-y: auto;
      border-top: 1px solid var(--line);
    }
    .menu-item {
      padding-block: 6px;
      content-visibility: auto;
      contain-intrinsic-block-size: auto 40px;
    }
    small {
      max-width: 45%;
    }
    .snippet {
      display: block;
      font-size: 13px;
    }
    p {
      margin: 0;
      padding: 8px 14px;
      border-top: 1px solid var(--line);
      font-size: 12.5px;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SearchResults {
  readonly query = input.required<string>();
  readonly field = input.required<HTMLInputElement>();
  readonly entered = input.required<boolean>();
  /** Gives what to do once the search has closed. */
  readonly chosen = output<() => void>();

  private readonly workspace = inject(Workspace);
  private readonly place = inject(Place);
  private readonly panels = inject(Panels);
  private readonly commands = injectCommands();
  /** The last one stays until the next is there, so that the list does not flicker. */
  protected readonly answer = signal<{ query: string; options: readonly Option[] } | null>(null);
  protected readonly options = computed(() => this.answer()?.options ?? []);
  protected readonly cursor = linkedSignal({ source: this.query, computation: () => 0 });

  constructor() {
    effect((onCleanup) => {
      const query = this.query();
      const subscription = untracked(() => this.ask(query, (options) => this.answer.set({ query, options })));
      onCleanup(() => subscription?.unsubscribe());
    });
    effect(() => {
      const option = this.entered() && this.answer()?.query === this.query() && this.options()[this.cursor()];
      if (option) untracked(() => this.chosen.emit(option.run));
    });
    effect((onCleanup) => {
      const subscription = fromEvent<KeyboardEvent>(this.field(), 'keydown').subscribe((event) =>
        this.move(event),
      );
      onCleanup(() => subscription.unsubscribe());
    });
    afterRenderEffect(() => {
      if (this.options().length)
        this.field().setAttribute('aria-activedescendant', `result-${this.cursor()}`);
      else this.field().removeAttribute('aria-activedescendant');
      document.getElementById(`result-${this.cursor()}`)?.scrollIntoView({ block: 'nearest' });
    });
  }

  private ask(query: string, show: (options: Option[]) => void): { unsubscribe(): void } | void {
    const { index, views, bus } = this.workspace;
    if (query.startsWith('>')) {
      const words = fold(query.slice(1)).split(' ');
      return show(
        this.commands
          .filter(({ label }) => words.every((word) => fold(label).includes(word)))
          .sort(
            (a, b) =>
              Number(fold(b.label).startsWith(words.join(' ').trim())) -
              Number(fold(a.label).startsWith(words.join(' ').trim())),
          )
          .map(({ label, icon = 'command', keys = '', run }) => ({
            icon,
            heading: [label],
            aside: keys,
            run,
          })),
      );
    }
    const here = this.place.notebook();
    const recent = views.recent.filter((key) => key !== `${here}/${this.place.page()}`);
    return index
      .watch(async (lookups): Promise<Hit[]> =>
        query.trim()
          ? lookups.search(query, here)
          : (await lookups.named(recent)).map((name) => ({
              ...name,
              heading: [name.title],
              snippet: [],
              spot: {},
            })),
      )
      .subscribe({
        next: (hits) => show(hits.map((hit) => this.optionFor(hit))),
        error: (error) => bus.report(error),
      });
  }

  private optionFor(hit: Hit): Option {
    const { kind, heading, trail, snippet, spot, file } = hit;
    return {
      icon: spot.thread ? 'comments' : file ? 'attachment' : kind,
      heading,
      aside: [...trail, ...(file ? [file] : [])].join(' / '),
      snippet: snippet.some(Boolean) ? snippet : undefined,
      run: () =>
        hit.page === CHAT ? this.showChat(hit) : this.place.show(hit, spot, file ? undefined : snippet[1]),
    };
  }

  private showChat({ notebook, spot }: Hit): void {
    if (notebook !== this.place.notebook()) this.place.open(notebook);
    this.panels.message.set(spot.thread ?? null);
    this.panels.open.set('chat');
  }

  private move(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const { length } = this.options();
    if (!step || !length || event.isComposing) return;
    event.preventDefault();
    this.cursor.update((at) => (at + step + length) % length);
  }
}
