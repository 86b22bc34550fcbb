import type { Bus } from '../bus/bus';
import type { ChangeLog } from '../storage/change-log';
import { DAMAGED } from '../storage/compaction';
import { within, type Database } from '../storage/database';
import { MAIN_BRANCH } from '../storage/document-key';
import type { Records } from '../storage/records';
import type { Branches } from './branches';
import type { Library } from './library';

interface Needs {
  readonly bus: Bus;
  readonly database: Database;
  readonly records: Records;
  readonly log: ChangeLog;
  readonly library: Library;
  readonly branches: Branches;
}

/** Removes a notebook in the trash from this device. Its grants stay, since they name no content and others may ask. */
export async function eraseNotebook(
  { bus, library, log, database, records, branches }: Needs,
  notebook: string,
): Promise<void> {
  if (!library.get(notebook)?.trashed)
    throw new Error('Only a notebook in the trash can be deleted forever.');
  library.change(notebook, { erased: true, name: '', origin: undefined });
  bus.dispatch({ type: 'branch.switch', notebook, branch: MAIN_BRANCH });
  for (const draft of branches.of(notebook))
    branches.note({ ...draft, name: '', deleted: !draft.shared || draft.deleted, pruned: true });
  for (const { branch } of [{ branch: MAIN_BRANCH }, ...branches.of(notebook)])
    records.table('history').update(`${notebook}/${branch}`, { tree: '', seen: 0, checkpoints: [] });
  await log.settled();
  await log.drop(`${notebook}/`);
  await database.use(async (connection) => {
    await connection.delete('objects', within(`${notebook}/`));
    for (const prefix of [notebook, `partial/${notebook}`, DAMAGED + notebook])
      await connection.delete('blobs', within(`${prefix}/`));
  });
  bus.dispatch({ type: 'erased', notebook });
}
