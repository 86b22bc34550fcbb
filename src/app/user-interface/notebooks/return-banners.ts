import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { catchError, combineLatest, map, of, switchMap, type Observable } from 'rxjs';
import type { Draft } from '../../core/notebook/branches';
import { returnsIn } from '../../core/notebook/departures';
import { notebookLabel } from '../../core/notebook/library';
import { Outline } from '../../core/notebook/outline';
import type { ReturnNotice } from '../../core/notebook/return-notices';
import { OUTLINE } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { follow } from '../../widgets/follow';
import { Icon } from '../../widgets/icon';
import { Place } from '../place/place';

interface Banner {
  readonly notice: ReturnNotice;
  readonly page: string | undefined;
  readonly title: string;
  readonly rest: string;
}

const MOST_SHOWN = 2;

/** Tells of pages that were deleted forever or moved away, and came back. */
@Component({
  selector: 'tl-return-banners',
  imports: [Icon],
  template: `
    @for (banner of banners(); track banner.notice.key) {
      <div class="banner warning unprinted" role="alert">
        <tl-icon name="undo" />
        <span
          >“<bdi>{{ banner.title }}</bdi
          >”{{ banner.rest }}</span
        >
        @if (banner.page && (banner.page !== place.page() || banner.notice.branch !== place.branch())) {
          <button class="button" type="button" (click)="open(banner)">Open it</button>
        }
        <button class="button" type="button" (click)="dismiss(banner)">Got it</button>
      </div>
    }
  `,
  styles: 'span { overflow-wrap: anywhere }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ReturnBanners {
  private readonly workspace = inject(Workspace);
  protected readonly place = inject(Place);

  protected readonly banners = follow<Banner[]>(() => {
    const here = this.place.notebooks().flatMap(({ id, trashed }) => (trashed ? [] : id));
    const { returns, branches } = this.workspace;
    return combineLatest([returns.open$, branches.rows$]).pipe(
      map(([notices]) => notices.filter(({ notebook }) => here.includes(notebook))),
      switchMap((notices) =>
        notices.length ? combineLatest(notices.map((each) => this.watch(each))) : of([]),
      ),
      map((banners) => banners.flat().slice(0, MOST_SHOWN)),
    );
  }, []);

  protected open({ notice: { notebook, branch }, page }: Banner): void {
    this.workspace.bus.dispatch({ type: 'branch.switch', notebook, branch });
    this.place.open(notebook, page);
  }

  protected dismiss({ notice }: Banner): void {
    this.workspace.bus.dispatch({ type: 'return.dismiss', key: notice.key });
  }

  private watch(notice: ReturnNotice): Observable<Banner[]> {
    return this.workspace.documents.open({ ...notice, document: OUTLINE }).pipe(
      switchMap(({ doc }) => Outline.of(doc).changes$),
      map((outline) => bannerFor(notice, outline, this.workspace.branches.get(notice))),
      // The notice stays, for when the notebook can be read.
      catchError(() => of([])),
    );
  }
}

/** None once its pages have been put away again. */
function bannerFor(notice: ReturnNotice, outline: Outline, draft: Draft | undefined): Banner[] {
  const { tree } = outline;
  const returns = returnsIn(outline);
  // A page that has come back twice is told of once.
  const latest = notice.nodes.filter((id) => (returns.get(id)?.id || id) === notice.key);
  const nodes = latest.flatMap((id) => tree.get(id) ?? []).filter(({ id }) => !tree.isInTrash(id));
  const [first, ...others] = nodes;
  if (!first || draft?.deleted) return [];
  const who = notice.own ? 'You' : notice.by || 'Someone';
  if (draft && returns.get(first.id)?.draft)
    return [
      {
        notice,
        page: first.id,
        title: draft.name,
        rest: ` is back among the drafts. ${who} deleted it without having seen the latest changes.`,
      },
    ];
  const [subject, them] = others.length ? [` and ${others.length} more are`, 'them'] : [' is', 'it'];
  const cause = notice.moved
    ? `${who} moved ${them} to another notebook, and the moved copy lacks the latest changes.`
    : `${who} deleted ${them} forever without having seen the latest changes.`;
  const page = nodes.find(({ kind }) => kind !== 'section')?.id;
  return [
    {
      notice,
      page,
      title: outline.labelOf(first.id),
      rest: `${subject} back${notice.moved ? ` in “${notebookLabel(outline.name)}”` : ''}. ${cause}`,
    },
  ];
}
