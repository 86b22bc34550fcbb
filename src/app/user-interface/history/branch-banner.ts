import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { filter, takeUntil, timer } from 'rxjs';
import { hasVersions, MAIN_BRANCH } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { Icon } from '../../widgets/icon';
import { Notices } from '../../widgets/notices';
import { Place } from '../place/place';

/** Longer than the offer to undo is shown. */
const WATCH_MS = 60_000;

/** Says so whenever the page is not that of the main branch, and offers to undo a restore. */
@Component({
  selector: 'tl-branch-banner',
  imports: [Icon],
  template: `
    @if (place.branch() !== main) {
      @let draft = place.draft();
      <div class="banner unprinted" [class.warning]="draft?.deleted">
        <tl-icon [name]="draft ? 'branch' : 'history'" />
        @if (draft) {
          <span
            >Draft “<bdi>{{ draft.name }}</bdi
            >” ·
            {{
              draft.deleted
                ? 'it has been deleted'
                : draft.shared
                  ? 'shared with members'
                  : 'only on this device'
            }}</span
          >
          @if (draft.deleted && place.editable()) {
            <button class="button" type="button" (click)="keep()">Keep it</button>
          }
        } @else {
          <span>You are reading the notebook as it was.</span>
        }
        <button class="button" type="button" (click)="place.switchTo(main)">Back to Main</button>
      </div>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BranchBanner {
  private readonly bus = inject(Workspace).bus;
  protected readonly place = inject(Place);
  protected readonly main = MAIN_BRANCH;

  constructor() {
    const notices = inject(Notices);
    this.bus
      .on('restored')
      .pipe(takeUntilDestroyed())
      .subscribe(({ notebook, branch, undo: tree, page }) => {
        let written = false;
        // Undoing is one more restore, which would take away what others have written since.
        this.bus
          .on('change')
          .pipe(
            filter(
              ({ document: key, origin }) =>
                origin.kind === 'peer' && key.notebook === notebook && key.branch === branch,
            ),
            filter(({ document: { document } }) => (page ? document === page : hasVersions(document))),
            takeUntil(timer(WATCH_MS)),
          )
          .subscribe(() => (written = true));
        notices.say(`The ${page ? 'page' : 'notebook'} is restored.`, {
          label: 'Undo',
          run: () =>
            written
              ? notices.warn(
                  'Nothing was undone, because someone has written since. What was there before is in History.',
                )
              : this.bus.dispatch({ type: 'history.restore', notebook, branch, tree, page }),
        });
      });
  }

  protected keep(): void {
    this.bus.dispatch({ type: 'history.change draft', ...this.place.scope(), values: { deleted: false } });
  }
}
