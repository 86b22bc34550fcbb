import { proxy, type Remote } from 'comlink';
import type { OnProgress } from '../../core/interchange/bundle/bundle';
import type { JOBS, Store } from '../../core/interchange/jobs';
import { runJob } from '../../core/interchange/run-job';
import type { Workspace } from '../../core/workspace';
import type { Notices } from '../../widgets/notices';

export function storeOf(
  { database, queue }: Pick<Workspace, 'database' | 'queue'>,
  withHistory = false,
): Store {
  return { database: database.name, unsaved: queue.unsavedChanges, withHistory };
}

/** Null if the user cancelled. */
export function withProgress<T>(
  notices: Notices,
  label: string,
  work: (jobs: Remote<typeof JOBS>, onProgress: OnProgress) => Promise<T>,
): Promise<T | null> {
  const progress = notices.progress(label);
  return runJob(
    (jobs) =>
      work(
        jobs,
        proxy((share: number) => progress.show(share)),
      ),
    progress.whenCancelled,
  ).finally(() => progress.end());
}
