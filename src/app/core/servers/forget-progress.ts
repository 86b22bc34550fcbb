import type { Records } from '../storage/records';

export const PROGRESS = 'server progress';

/** For a notebook of which this device has lost something: each server's log is then read again from its start. */
export function forgetProgress(records: Records, notebook: string): void {
  const progress = records.table<{ key: string; generation: string; cursor: number }>(PROGRESS);
  for (const { key } of progress.all())
    if (key.endsWith(notebook)) progress.update(key, { generation: '', cursor: 0 });
}
