import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { catchError, distinctUntilChanged, map, of, startWith, switchMap } from 'rxjs';
import { CanvasPage } from '../../box-canvas-page/canvas-page';
import { messageOf } from '../../core/bus/bus';
import { readinessOf, type Readiness } from '../../core/notebook/document-schema';
import type { OpenDocument } from '../../core/notebook/open-document';
import type { OutlineNode } from '../../core/notebook/outline-tree';
import { documentKey } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { BlockPage } from '../../sequential-block-page/block-page';
import { follow } from '../../widgets/follow';
import { Icon } from '../../widgets/icon';
import { Place } from '../shell/place';

type Loaded =
  | { readonly status: Readiness; readonly page: OpenDocument }
  | { readonly status: 'failed'; readonly cause: string };

/** Loads a page's document and shows it, or says why it cannot. */
@Component({
  selector: 'tl-page-host',
  imports: [BlockPage, CanvasPage, Icon],
  templateUrl: './page-host.html',
  styles: ':host { display: contents }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PageHost {
  readonly notebook = input.required<string>();
  readonly node = input.required<OutlineNode>();
  private readonly documents = inject(Workspace).documents;
  private readonly id = computed(() => this.node().id);
  protected readonly place = inject(Place);
  protected readonly title = computed(() => this.place.outline()?.titleOf(this.id()) ?? '');

  protected readonly loaded = follow<Loaded | null>(
    () =>
      this.documents.open(documentKey(this.notebook(), this.id())).pipe(
        switchMap((page) =>
          page.received$.pipe(
            startWith(null),
            map(() => readinessOf(page.doc)),
            distinctUntilChanged(),
            map((status) => ({ status, page })),
          ),
        ),
        catchError((error) => of({ status: 'failed' as const, cause: messageOf(error) })),
      ),
    null,
  );
}
