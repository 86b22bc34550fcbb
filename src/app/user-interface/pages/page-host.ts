import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  input,
  linkedSignal,
  untracked,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { catchError, distinctUntilChanged, map, of, startWith, switchMap } from 'rxjs';
import * as Y from 'yjs';
import { CanvasPage } from '../../box-canvas-page/canvas-page';
import { messageOf } from '../../core/bus/bus';
import { threadsOf, type Thread } from '../../core/notebook/comments';
import type { OpenDocument } from '../../core/notebook/open-document';
import { readinessOf, type Readiness } from '../../core/storage/document-schema';
import { Workspace } from '../../core/workspace';
import { Commenting } from '../../editor/context/commenting';
import { RescuedText } from '../../editor/rescued-text';
import { BlockPage } from '../../sequential-block-page/block-page';
import { follow } from '../../widgets/follow';
import { Icon } from '../../widgets/icon';
import { NotLoaded } from '../../widgets/not-loaded';
import { CommentsPanel } from '../comments/comments-panel';
import { Place, type Shown } from '../place/place';
import { Backlinks } from '../search/backlinks';

type Loaded =
  | { readonly status: Readiness; readonly page: OpenDocument }
  | { readonly status: 'failed'; readonly cause: string };

/** A timer and not a frame, which a tab in the background never gets. */
const FIRST_FRAME_MS = 50;
/** In characters, markers and strokes, deleted ones too. */
const LARGE = 200_000;
const sizeOf = ({ store }: Y.Doc): number =>
  [...store.clients.keys()].reduce((sum, client) => sum + Y.getState(store, client), 0);

/** Loads a page's document and shows it, or says why it cannot. */
@Component({
  selector: 'tl-page-host',
  imports: [Backlinks, BlockPage, CanvasPage, CommentsPanel, Icon, NotLoaded, RescuedText],
  templateUrl: './page-host.html',
  styles:
    ':host { display: contents } .beside { position: relative; display: flex; flex: 1; min-height: 0 } .screen { width: 100% } .beside > * { min-width: 0 }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PageHost {
  readonly node = input.required<Shown>();
  private readonly documents = inject(Workspace).documents;
  private readonly id = computed(() => this.node().id);
  protected readonly place = inject(Place);
  protected readonly title = computed(() => this.node().title);

  protected readonly loaded = follow<Loaded | null>(
    () =>
      this.documents.open(this.place.keyOf(this.id())).pipe(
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

  private readonly views = inject(Workspace).views;
  protected readonly suspect = linkedSignal(() => this.views.opening === this.id());
  private readonly commenting = inject(Commenting);
  protected readonly commentsOpen = toSignal(this.commenting.open$, { requireSync: true });
  protected readonly threads = follow<readonly Thread[]>(() => {
    const loaded = this.loaded();
    return loaded && 'page' in loaded && this.commentsOpen()
      ? loaded.page.updates$.pipe(
          startWith(null),
          map(() => threadsOf(loaded.page.doc)),
        )
      : null;
  }, []);
  private readonly unsent = inject(Workspace).unsent;

  constructor() {
    this.commenting.focus$.next(null);
    afterRenderEffect(() => this.loaded() && setTimeout(() => this.place.started.set(true), FIRST_FRAME_MS));
    // The app reopens where it was, so a page that ends the tab would do so at every start.
    effect(() => {
      const loaded = this.loaded();
      if (!loaded || !('page' in loaded) || this.suspect()) return;
      if (sizeOf(loaded.page.doc) < LARGE) return;
      this.views.opening = this.id();
      requestAnimationFrame(() => setTimeout(() => (this.views.opening = null)));
    });
    effect(() => {
      const { thread } = this.place.target();
      if (thread && this.loaded()) untracked(() => this.showThread(thread));
    });
  }

  /** A thread whose first comment has not been sent is known only by the range that is kept with that. */
  private showThread(thread: string): void {
    const [range] = this.unsent
      .all()
      .flatMap(({ slot }) => (slot.kind === 'comment' && slot.thread === thread ? slot.range : []));
    this.commenting.show({ thread, range, reveal: true });
  }
}
