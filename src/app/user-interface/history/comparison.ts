import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  input,
  linkedSignal,
  resource,
  signal,
} from '@angular/core';
import { changesBetween, outlineIn, type NodeChange } from '../../core/history/changes';
import type { History } from '../../core/history/history';
import type { Tree } from '../../core/storage/tree';
import { Icon } from '../../widgets/icon';
import { Place } from '../place/place';
import { PageDiff } from './page-diff';

const SHOWN = 300;

/** What changed between two trees: a list of pages, and one of them in full. */
@Component({
  selector: 'tl-comparison',
  imports: [Icon, PageDiff],
  template: `
    @if (changes.error() ?? pages.error(); as error) {
      <p class="error" role="alert">{{ error.message }}</p>
    } @else {
      <div class="changes" role="group" aria-label="Changes">
        @for (change of listed(); track change.id) {
          <button
            class="menu-item"
            type="button"
            [attr.aria-current]="change.id === chosen() || null"
            [disabled]="change.kind === 'section'"
            (click)="chosen.set(change.id)"
          >
            <tl-icon [name]="change.kind" />
            <span class="grow"
              ><bdi class="clip">{{ change.title }}</bdi
              ><small class="quiet">{{ change.what.join(', ') }}</small>
              @for (note of notes().get(change.id); track $index) {
                <small class="note">{{ note }}</small>
              }
            </span>
          </button>
        } @empty {
          <p class="quiet">{{ changes.isLoading() ? 'Comparing…' : 'Nothing differs.' }}</p>
        }
        @if (more() > 0) {
          <p class="quiet">And {{ more() }} more.</p>
        }
      </div>
      <div class="page" role="group" aria-label="Preview" tabindex="0">
        @if (pages.value(); as pages) {
          <label class="choice quiet"
            ><input #mark type="checkbox" [checked]="marking()" (change)="marking.set(mark.checked)" />Mark
            what changed</label
          >
          <tl-page-diff [before]="marking() ? pages.before : null" [after]="pages.after" [page]="pages.key" />
        }
      </div>
    }
  `,
  styles: `
    @use 'media';

    :host {
      display: flex;
      gap: 16px;
      height: min(480px, 56dvh);
      @include media.phone {
        flex-direction: column;
        gap: 6px;
      }
    }
    .changes {
      flex: 0 0 230px;
      overflow-y: auto;
      @include media.phone {
        flex: 0 1 auto;
        max-height: 35%;
      }
    }
    .page {
      flex: 1;
      min-width: 0;
      min-height: 0;
      padding: 4px 18px 12px;
      overflow-y: auto;
      border: 1px solid var(--line);
      border-radius: 9px;
      background: var(--page);
    }
    .menu-item {
      padding-block: 4px;
    }
    :is(bdi, small) {
      display: block;
    }
    [aria-current] {
      background: var(--tint);
    }
    .note {
      color: var(--amber);
    }
    .choice {
      justify-content: flex-end;
      font-size: 13px;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Comparison {
  readonly history = input.required<History>();
  readonly before = input.required<Tree>();
  readonly after = input.required<Tree>();
  /** By page. */
  readonly notes = input<ReadonlyMap<string, readonly string[]>>(new Map());

  private readonly place = inject(Place);
  protected readonly marking = signal(true);
  /** The open page and those deleted forever since are listed even if they did not change: they are the ones looked for. */
  protected readonly changes = resource({
    params: () => [this.before(), this.after()] as const,
    loader: async ({ params: [before, after] }): Promise<NodeChange[]> => {
      const changes = await this.history().minding(changesBetween(before, after));
      const outline = await outlineIn(after);
      const gone = new Set(
        outline.tree.all().flatMap(({ id }) => (this.place.outline()?.tree.get(id) ? [] : id)),
      );
      const stateOf = (id: string): string =>
        outline.tree.isInTrash(id) ? 'in the trash' : gone.has(id) ? 'deleted since' : 'unchanged';
      const listed = new Set(changes.map(({ id }) => id));
      const others = [...new Set([this.place.page(), ...this.notes().keys(), ...gone])]
        .flatMap((id) => outline.tree.get(id) ?? [])
        .filter(({ id }) => !listed.has(id));
      return [
        ...changes,
        ...others.map(({ id, kind }) => ({ id, kind, title: outline.labelOf(id), what: [stateOf(id)] })),
      ];
    },
  });
  private readonly all = computed(() => (this.changes.hasValue() ? this.changes.value() : []));
  protected readonly listed = computed(() => this.all().slice(0, SHOWN));
  protected readonly more = computed(() => this.all().length - SHOWN);
  readonly chosen = linkedSignal(
    () =>
      (
        this.all().find(({ id }) => id === this.place.page()) ??
        this.all().find(({ kind }) => kind !== 'section')
      )?.id,
  );
  protected readonly pages = resource({
    params: this.chosen,
    loader: async ({ params: document }) => {
      const tree = await this.treeWith(document);
      const [before, after] = await this.history().minding(
        Promise.all([this.before().read(document), tree.read(document)]),
      );
      return { before, after, key: this.place.keyOf(document) };
    },
  });

  /** A page that was deleted forever on the way is shown, and restored, as it was before. */
  async treeWith(page: string): Promise<Tree> {
    return (await outlineIn(this.after())).tree.get(page) ? this.after() : this.before();
  }
}
