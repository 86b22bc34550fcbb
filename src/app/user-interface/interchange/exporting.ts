import { inject, Injectable } from '@angular/core';
import type { ExportFormat } from '../../core/interchange/jobs';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { download } from '../../widgets/download';
import { Notices } from '../../widgets/notices';
import { BackupDialog } from './backup-dialog';
import { ReportDialog, type Outcome } from './report-dialog';
import { storeOf, withProgress } from './with-progress';

@Injectable({ providedIn: 'root' })
export class Exporting {
  private readonly workspace = inject(Workspace);
  private readonly dialogs = inject(Dialogs);
  private readonly notices = inject(Notices);

  async export(
    notebook: string,
    root: string | null,
    format: ExportFormat,
    withHistory: boolean,
  ): Promise<void> {
    const entry = this.workspace.library.get(notebook);
    const result =
      entry &&
      (await withProgress(this.notices, 'Exporting', (jobs, onProgress) =>
        jobs.export(storeOf(this.workspace, withHistory), entry, root, format, onProgress),
      ));
    if (!result) return;
    download(result.blob, result.name);
    const outcome: Outcome = {
      heading: 'Export report',
      summary: `“${result.name}” has been saved.`,
      remarks: result.remarks,
      answers: [],
    };
    if (result.remarks.length)
      await this.dialogs.open(ReportDialog, outcome, { width: '560px', autoFocus: 'dialog' });
  }

  async backUp(): Promise<void> {
    const { library, bus } = this.workspace;
    if (!library.all().length) return this.notices.say('There is nothing to back up yet.');
    const answer = await this.dialogs.open<{ passphrase: string; withHistory: boolean }>(BackupDialog);
    if (!answer) return;
    const entries = [...library.active(), ...library.all().filter(({ trashed }) => trashed)];
    const backup = await withProgress(this.notices, 'Backing up', (jobs, onProgress) =>
      jobs.backup(storeOf(this.workspace, answer.withHistory), entries, answer.passphrase, onProgress),
    );
    if (!backup) return;
    download(
      backup,
      `Twinleaf backup ${new Date().toISOString().slice(0, 10)}.${answer.passphrase ? 'twinleaf' : 'zip'}`,
    );
    bus.dispatch({ type: 'safekeeping.change', values: { backedUp: Date.now(), changedSince: 0 } });
  }
}
