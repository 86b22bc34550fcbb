import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { ActivatedRoute, Router, RouterLink } from '@angular/router';
import type { PageRow, TagCount } from '../../core/search/lookups';
import { renameTag } from '../../core/search/page-edits';
import { tagsIn } from '../../core/text/model/tags';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { follow } from '../../widgets/follow';
import { Icon } from '../../widgets/icon';
import { Notices } from '../../widgets/notices';
import { Place } from '../place/place';
import { IndexStatus } from './index-status';

@Component({
  selector: 'tl-tags-screen',
  imports: [Icon, IndexStatus, RouterLink],
  template: `
    <h1>Tags</h1>
    <tl-index-status />
    <div class="columns">
      <nav aria-label="Tags">
        @for (each of tags(); track each.name) {
          @let steps = each.name.split('/');
          <a
            class="menu-item"
            routerLink="."
            [queryParams]="{ tag: each.name }"
            [attr.aria-current]="each.name === tag() || null"
            [style.padding-left.px]="steps.length * 16 - 7"
          >
            <bdi class="grow clip">#{{ steps.at(-1) }}</bdi
            ><small class="quiet">{{ each.pages }}</small>
          </a>
        } @empty {
          <p class="quiet">There are none yet. Type #name in a page, or give it the property “tags”.</p>
        }
      </nav>
      @if (tag(); as tag) {
        <div>
          <div class="row">
            <h2 class="grow clip">#{{ tag }}</h2>
            @if (place.editable()) {
              <button class="button" type="button" (click)="rename(tag)">Rename</button>
            }
          </div>
          <ul class="list" aria-label="Tagged pages">
            @for (page of pages(); track page.page) {
              <li>
                <tl-icon class="quiet" [name]="page.kind" /><span class="grow clip"
                  ><a [routerLink]="['/n', page.notebook, page.page]">{{ page.title }}</a
                  ><small class="clip">{{ page.trail.join(' / ') }}</small></span
                >
              </li>
            }
          </ul>
        </div>
      }
    </div>
  `,
  styles: `
    .columns {
      display: grid;
      grid-template-columns: repeat(auto-fit, minmax(260px, 1fr));
      gap: 24px;
      > * {
        min-width: 0;
      }
    }
    nav {
      max-height: 70vh;
      overflow-y: auto;
    }
    a {
      color: inherit;
      text-decoration: none;
    }
    [aria-current] {
      background: var(--tint);
    }
    :host h2 {
      margin: 0;
    }
    li {
      content-visibility: auto;
    }
  `,
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TagsScreen {
  private readonly workspace = inject(Workspace);
  private readonly dialogs = inject(Dialogs);
  private readonly notices = inject(Notices);
  private readonly router = inject(Router);
  private readonly parameters = toSignal(inject(ActivatedRoute).queryParamMap, { requireSync: true });
  protected readonly place = inject(Place);
  protected readonly tag = computed(() => this.parameters().get('tag'));
  protected readonly tags = follow<TagCount[]>(() => {
    const notebook = this.place.notebook() ?? '';
    return this.workspace.index.watch((index) => index.tags(notebook));
  }, []);
  protected readonly pages = follow<PageRow[]>(() => {
    const [notebook, tag] = [this.place.notebook() ?? '', this.tag()];
    return tag ? this.workspace.index.watch((index) => index.rows(notebook, `#${tag}`)) : null;
  }, []);

  protected async rename(from: string): Promise<void> {
    const note = 'It changes in every page of this notebook, and so do the tags below it.';
    const to = (
      await this.dialogs.ask({ heading: 'Rename tag', note, label: 'Name', action: 'Rename', value: from })
    )?.replace(/^#/, '');
    if (!to) return;
    if (tagsIn(`#${to}`)[0]?.name !== to)
      return this.notices.say('A tag has letters, digits, - and _, with / between its levels.');
    if (this.workspace.index.pending$.value)
      return this.notices.say('Some pages have not been read yet. Try again in a moment.');
    for (const { page } of this.pages()) renameTag(this.workspace, this.place.keyOf(page), from, to);
    await this.router.navigate([], { queryParams: { tag: to }, replaceUrl: true });
  }
}
