import { inject } from '@angular/core';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { pickedFrom } from './picked-files';
import { Transfers } from './transfers';

type Launchable = Window & {
  launchQueue?: { setConsumer(take: (launch: { files: FileSystemFileHandle[] }) => void): void };
};

/** Takes the files that the installed app is opened with, and text that another app shares with it. */
export function receiveFromOutside(): void {
  const [{ bus }, dialogs, transfers] = [inject(Workspace), inject(Dialogs), inject(Transfers)];
  const report = (error: unknown): void => bus.report(error);
  (window as Launchable).launchQueue?.setConsumer(
    ({ files }) =>
      void Promise.all(files.map((file) => file.getFile())).then(
        (all) => transfers.import(pickedFrom(all)),
        report,
      ),
  );

  const fields = new URLSearchParams(location.search);
  const shared = {
    title: fields.get('title') ?? '',
    text: [fields.get('text'), fields.get('url')].filter(Boolean).join('\n'),
  };
  if (!shared.title && !shared.text) return;
  history.replaceState(null, '', location.pathname + location.hash);
  import('./shared-dialog')
    .then(({ SharedDialog }) => dialogs.open(SharedDialog, shared, { closeOnNavigation: false }))
    .catch(report);
}
