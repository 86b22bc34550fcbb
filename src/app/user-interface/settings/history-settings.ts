import { ChangeDetectionStrategy, Component, inject, resource } from '@angular/core';
import { sizeLabel } from '../../core/bytes/size-label';
import { historySize } from '../../core/history/prune';
import { notebookLabel } from '../../core/notebook/library';
import { MAIN_BRANCH } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { ReportDialog, type Outcome } from '../interchange/report-dialog';

const MONTH_MS = 30 * 86_400_000;
const ANSWERS = ['All but tagged and latest commits', 'All checkpoints', 'Checkpoints over a month old'];

@Component({
  selector: 'tl-history-settings',
  template: `
    <ul class="list" aria-label="History by notebook">
      @for (each of sizes.value(); track each.id) {
        <li>
          <bdi class="grow clip">{{ each.name }}</bdi><span class="quiet">{{ each.size }}</span>
          <button
            class="button"
            type="button"
            [attr.aria-label]="'Prune ' + each.name"
            (click)="prune(each.id)"
          >
            Prune
          </button>
        </li>
      }
    </ul>
    <p class="quiet">
      Checkpoints are thinned as they age. Commits, and the checkpoints before large deletions, stay until
      they are pruned.
    </p>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class HistorySettings {
  private readonly workspace = inject(Workspace);
  private readonly dialogs = inject(Dialogs);
  protected readonly sizes = resource({
    loader: async () => {
      const history = await this.workspace.history.load();
      return Promise.all(
        this.workspace.library.active().map(async ({ id, name }) => ({
          id,
          name: notebookLabel(name),
          size: sizeLabel(await historySize(history, id)),
        })),
      );
    },
  });

  protected async prune(notebook: string): Promise<void> {
    const summary =
      'This cannot be undone: deleted text that only they hold is then gone. Checkpoints go from this device alone, and commits from every member’s log. Deleted drafts of that age go too and, ' +
      'if no other device has the notebook, attachments that no page or kept version uses. Backups and other devices’ checkpoints stay as they are.';
    const answer = await this.dialogs.open<string>(
      ReportDialog,
      { heading: 'What should go?', summary, answers: ANSWERS } satisfies Outcome,
      { width: '680px', autoFocus: 'dialog' },
    );
    if (!answer) return;
    const before = answer === ANSWERS[2] ? Date.now() - MONTH_MS : Infinity;
    this.workspace.bus.dispatch({
      type: 'history.prune',
      notebook,
      branch: MAIN_BRANCH,
      before,
      commits: answer === ANSWERS[0],
    });
    await this.workspace.settled();
    this.sizes.reload();
  }
}
