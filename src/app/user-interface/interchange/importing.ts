import { inject, Injectable } from '@angular/core';
import { messageOf } from '../../core/bus/bus';
import { mayWrite, newNotebookId } from '../../core/identity/grant';
import { countsOf, type Bundle, type Imported } from '../../core/interchange/bundle/bundle';
import { importBundle } from '../../core/interchange/import-bundle';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { Notices } from '../../widgets/notices';
import { Place } from '../place/place';
import type { Picked } from './picked-files';
import { ReportDialog, type Outcome } from './report-dialog';
import { withProgress } from './with-progress';

@Injectable({ providedIn: 'root' })
export class Importing {
  private readonly workspace = inject(Workspace);
  private readonly dialogs = inject(Dialogs);
  private readonly notices = inject(Notices);
  private readonly place = inject(Place);

  /** Nothing is stored until everything has been read and every question answered. Then each notebook is one transaction. */
  async run(files: readonly Picked[]): Promise<void> {
    const imported = await this.read(files);
    if (!imported) return;
    const targets: string[] = [];
    for (const bundle of imported.bundles) {
      const target = await this.targetFor(bundle);
      if (!target) return;
      targets.push(target);
    }
    const { report, bundles } = imported;
    const merged = bundles
      .filter((_, index) => this.workspace.library.get(targets[index] as string))
      .map(({ name }) => ({
        where: name,
        what: 'It was merged, so whatever has been deleted or replaced here stays so. To get that back, import the file again as a copy.',
      }));
    for (const [index, bundle] of bundles.entries()) {
      const failure = await importBundle(this.workspace.bus, targets[index] as string, bundle);
      if (!failure) continue;
      const heading = index
        ? `Only ${index} of ${bundles.length} notebooks were imported`
        : 'Nothing was imported';
      return void (await this.show({ heading, summary: failure, failed: true, answers: [] }));
    }
    await this.workspace.settled();
    const into = bundles.length > 1 ? `${bundles.length} notebooks` : `“${bundles[0]?.name}”`;
    const outcome = {
      heading: 'Import report',
      summary: `${countsOf(report)} ${merged.length ? 'were read into' : 'are in'} ${into}.`,
      remarks: [...merged, ...report.remarks],
      answers: ['Open notebook'],
    };
    if (await this.show(outcome)) this.place.open(targets[0] ?? '');
  }

  private async read(files: readonly Picked[], passphrase?: string): Promise<Imported | null> {
    try {
      return await withProgress(this.notices, 'Importing', (jobs, onProgress) =>
        jobs.import(files, passphrase, onProgress),
      );
    } catch (error) {
      // Shown to the user, with its cause.
      if ((error as Error).name !== 'PassphraseError') {
        await this.show({
          heading: 'Nothing was imported',
          summary: messageOf(error),
          failed: true,
          answers: [],
        });
        return null;
      }
      const typed = await this.dialogs.ask({
        heading: 'Restore a backup',
        note: messageOf(error),
        label: 'Passphrase',
        action: 'Restore',
        secret: true,
      });
      return typed === null ? null : this.read(files, typed);
    }
  }

  private async targetFor({ origin, name }: Bundle): Promise<string | null> {
    const { library, membership, device } = this.workspace;
    const twin = library
      .all()
      .find(
        (entry) => [entry.id, entry.origin].includes(origin ?? '') && mayWrite(membership.roleOf(entry.id)),
      );
    if (!twin) return newNotebookId(device.id);
    const summary =
      'Merging adds what the file has and this device lacks, and doubles nothing. It does not bring back what was deleted here; a copy does.';
    const answer = await this.show({
      heading: `“${name}” is already here`,
      summary,
      answers: ['Import a copy', 'Merge'],
    });
    return answer && (answer === 'Merge' ? twin.id : newNotebookId(device.id));
  }

  private show(outcome: Outcome): Promise<string | null> {
    return this.dialogs.open<string>(ReportDialog, outcome, { width: '560px', autoFocus: 'dialog' });
  }
}
