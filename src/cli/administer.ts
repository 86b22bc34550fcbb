import { existsSync } from 'node:fs';
import { readdir, rename, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { INVITATION_DAYS } from '../server/storage/account-store';
import { copyStore } from '../server/storage/backup';
import { openStore, SQLITE_FILE, type Store } from '../server/storage/store';
import { locationIn, settingsFrom, STORE_FLAGS } from './settings';
import { UsageError } from './usage-error';

const BACKUP =
  'Usage: twinleaf backup OUTPUT [--data DIR]\n\nCopies one moment of a server, which may be running, to a new folder.\nTo restore it, serve with --data OUTPUT.';
const INVITE = `Usage: twinleaf invite [--data DIR]\n\nPrints a code with which one person can sign up within ${INVITATION_DAYS} days.`;

async function withStore(
  values: Record<keyof typeof STORE_FLAGS, string>,
  work: (store: Store) => Promise<void>,
): Promise<void> {
  if (!values['database-url'] && !existsSync(join(values.data, SQLITE_FILE)))
    throw new Error(`“${values.data}” holds no server’s data. Name the folder with --data.`);
  const store = await openStore(locationIn(values));
  await work(store).finally(() => store.db.destroy());
}

export async function invite(args: string[]): Promise<void> {
  const values = settingsFrom(args, INVITE, STORE_FLAGS)?.values;
  if (values) await withStore(values, async ({ accounts }) => console.log(await accounts.invite()));
}

export async function backup(args: string[]): Promise<void> {
  const settings = settingsFrom(args, BACKUP, STORE_FLAGS);
  if (!settings) return;
  const [output, ...more] = settings.positionals;
  if (!output || more.length) throw new UsageError(BACKUP);
  if (existsSync(output) && (await readdir(output)).length) throw new Error(`“${output}” is not empty.`);
  // It gets its name only once it is whole.
  const partial = `${resolve(output)}.${process.pid}.partial`;
  await withStore(settings.values, async (store) => {
    const copy = await openStore({ data: partial });
    try {
      const missing = await copyStore(store, copy).finally(() => copy.db.destroy());
      await rename(partial, output);
      console.error(
        `The backup is in ${output}.${missing ? ` It lacks ${missing} blobs, whose files are gone.` : ''}`,
      );
    } finally {
      await rm(partial, { recursive: true, force: true });
    }
  });
}
