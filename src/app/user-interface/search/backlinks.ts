import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { equalityDeep } from 'lib0/function';
import { distinctUntilChanged } from 'rxjs';
import type { Mention } from '../../core/search/lookups';
import type { DocumentKey } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { follow } from '../../widgets/follow';
import { Place } from '../place/place';

@Component({
  selector: 'tl-backlinks',
  template: `
    @if (mentions().length; as count) {
      <details #list (toggle)="(0)">
        <summary class="quiet">{{ count }} {{ count === 1 ? 'page links' : 'pages link' }} here</summary>
        <div role="group" aria-label="Backlinks">
          @for (mention of list.open ? mentions().slice(0, 300) : []; track mention.page) {
            @for (passage of mention.passages.slice(0, 5); track $index) {
              <button class="menu-item" type="button" (click)="place.show(mention, passage)">
                <strong class="clip"
                  ><bdi>{{ mention.title }}</bdi></strong
                ><bdi class="grow clip quiet">{{ passage.words.slice(0, 400) }}</bdi>
              </button>
            }
          }
        </div>
      </details>
    }
  `,
  styles: `
    details {
      padding: 0 8px;
      border-top: 1px solid var(--line);
      font-size: 13px;
    }
    summary {
      padding: 0 9px;
      line-height: var(--target);
      cursor: pointer;
    }
    div {
      max-height: 30vh;
      overflow-y: auto;
    }
    strong {
      max-width: 40%;
      font-weight: 560;
    }
  `,
  host: { class: 'unprinted' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Backlinks {
  readonly page = input.required<DocumentKey>();

  private readonly index = inject(Workspace).index;
  protected readonly place = inject(Place);
  protected readonly mentions = follow<Mention[]>(() => {
    const { notebook, document } = this.page();
    return this.index
      .watch((index) => index.backlinks(notebook, document))
      .pipe(distinctUntilChanged(equalityDeep));
  }, []);
}
