import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { RouterLink } from '@angular/router';
import { equalityDeep } from 'lib0/function';
import { catchError, combineLatest, distinctUntilChanged, map, of, switchMap } from 'rxjs';
import { Outline } from '../../core/notebook/outline';
import { hasVersions, keyOf, OUTLINE, pathOf, type DocumentKey } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { download } from '../../widgets/download';
import { follow } from '../../widgets/follow';
import { Icon } from '../../widgets/icon';
import { Place } from '../place/place';

const MOST_NAMED = 3;

@Component({
  selector: 'tl-save-warning',
  imports: [Icon, RouterLink],
  template: `
    @if (failure(); as failure) {
      <div class="banner" role="alert" [class.danger]="failure.own" [class.warning]="!failure.own">
        <tl-icon name="warning" />
        @if (failure.own) {
          <span>
            <strong>Your latest changes{{ where() }} are not on disk.</strong> {{ failure.cause }} They are
            still in this tab, so keep it open. Twinleaf keeps trying.
          </span>
          <button class="button" type="button" (click)="rescue()">
            <tl-icon name="download" />Download them
          </button>
        } @else {
          <span>
            <strong>Changes{{ where() }} from another device are not stored here.</strong>
            {{ failure.cause }} They stay where they came from, and all that you wrote here is saved.
          </span>
        }
        @if (failure.full && place.notebook(); as notebook) {
          <a class="button" [routerLink]="['/n', notebook, 'files']">See the files</a>
        }
      </div>
    }
  `,
  styles: 'span { overflow-wrap: anywhere } a { color: inherit; text-decoration: none }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SaveWarning {
  private readonly workspace = inject(Workspace);
  protected readonly place = inject(Place);
  // Worked out before it is a signal, because the state changes twice for each key.
  protected readonly failure = toSignal(
    this.workspace.queue.state$.pipe(
      map((state) => {
        if (state.kind !== 'failing') return null;
        const { unsavedChanges: changes, unsavedRecords: records } = this.workspace.queue;
        const own = changes.filter(({ origin }) => origin.kind !== 'peer');
        const pages = (own.length ? own : changes)
          .map(({ document }) => document)
          .filter(({ document }) => hasVersions(document) && document !== OUTLINE);
        return {
          own: own.length > 0 || !changes.length || records.some(({ table }) => table === 'unsent'),
          pages: [...new Set(pages.map(pathOf))],
          full: state.full,
          cause: state.full
            ? 'This device’s storage is full: free some space.'
            : `The browser reports: “${state.cause}”`,
        };
      }),
      distinctUntilChanged(equalityDeep),
    ),
  );

  private readonly titles = follow<string[]>(() => {
    const keys: DocumentKey[] = this.failure()?.pages.slice(0, MOST_NAMED).map(keyOf) ?? [];
    return combineLatest(
      keys.map((key) =>
        this.workspace.documents.open({ ...key, document: OUTLINE }).pipe(
          switchMap(({ doc }) => Outline.of(doc).changes$),
          map((outline) => `“${outline.labelOf(key.document)}”`),
        ),
      ),
      // The warning then only names no page.
    ).pipe(catchError(() => of([])));
  }, []);
  protected readonly where = computed(() => {
    const titles = this.titles();
    const more = (this.failure()?.pages.length ?? 0) - titles.length;
    return titles.length ? ` to ${titles.join(', ')}${more > 0 ? ` and ${more} more` : ''}` : '';
  });

  protected async rescue(): Promise<void> {
    const { unsavedPages } = await import('./unsaved-pages');
    download(await unsavedPages(this.workspace), 'Twinleaf unsaved pages.md');
  }
}
