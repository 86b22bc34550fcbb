import type { NotebookEntry } from '../notebook/library';
import { Database } from '../storage/database';
import type { Change } from '../storage/facts';
import type { Bundle, Imported, OnProgress, OutputFile, Remark } from './bundle/bundle';
import { nameIn, safeFileName } from './bundle/file-names';
import { inputOf } from './files/input';
import { zipOf } from './files/zip';
import { importFiles } from './import-files';
import { storedBundle } from './stored-bundle';
import { storedHistory } from './stored-history';
import { backupOf } from './write/backup';
import { mirrorTo, writeFile } from './write/mirror';
import { notebookFile } from './write/notebook-file';
import { vaultFiles, vaultPlan } from './write/vault';
import { webFiles, webPlan } from './write/web-pages';

export type ExportFormat = 'markdown' | 'html' | 'json';

/** What a worker needs to read notebooks for itself. */
export interface Store {
  readonly database: string;
  readonly unsaved: readonly Change[];
  readonly withHistory: boolean;
}

export interface Exported {
  readonly name: string;
  readonly blob: Blob;
  readonly remarks: readonly Remark[];
}

async function load({ database: name, unsaved, withHistory }: Store, entry: NotebookEntry): Promise<Bundle> {
  const database = new Database(name);
  return {
    ...(await storedBundle(database, entry, unsaved)),
    history: withHistory ? await storedHistory(database, entry.id, unsaved) : undefined,
  };
}

/** Only every hundredth, since each report is a message to the page. */
function sparing(onProgress: OnProgress): OnProgress {
  let last = 0;
  return (share) => void (share - last >= 0.01 && onProgress((last = share)));
}

/** The long work of importing and exporting, which the app runs in a worker. */
export const JOBS = {
  import(
    files: readonly { path: string; blob: Blob }[],
    passphrase: string | undefined,
    onProgress: OnProgress,
  ): Promise<Imported> {
    return importFiles(
      files.map(({ path, blob }) => inputOf(path, blob)),
      { passphrase, onProgress: sparing(onProgress) },
    );
  },

  /** One file as it is, and several as a zip. */
  async export(
    store: Store,
    entry: NotebookEntry,
    root: string | null,
    format: ExportFormat,
    onProgress: OnProgress,
  ): Promise<Exported> {
    const bundle = await load(store, entry);
    if (format === 'json')
      return {
        name: `${safeFileName(entry.name)}.json`,
        blob: await notebookFile(bundle, sparing(onProgress)),
        remarks: [],
      };
    const plan = (format === 'html' ? webPlan : vaultPlan)(bundle, root);
    const files: OutputFile[] = [];
    for await (const file of (format === 'html' ? webFiles : vaultFiles)(plan, sparing(onProgress)))
      files.push(file);
    const [only] = files;
    if (!only) throw new Error('There is no page in it to export.');
    const name =
      files.length > 1
        ? `${safeFileName(root ? plan.outline.labelOf(root) : entry.name)}.zip`
        : nameIn(only.path);
    return {
      name,
      blob: files.length > 1 ? await zipOf(files) : new Blob([only.content]),
      remarks: plan.remarks,
    };
  },

  backup(
    store: Store,
    entries: readonly NotebookEntry[],
    passphrase: string,
    onProgress: OnProgress,
  ): Promise<Blob> {
    return backupOf(
      entries.map((entry) => () => load(store, entry)),
      passphrase,
      sparing(onProgress),
    );
  },

  async mirror(
    store: Store,
    folder: FileSystemDirectoryHandle,
    changed: readonly [string, NotebookEntry][],
    toBackUp: readonly NotebookEntry[],
  ): Promise<void> {
    const silent = (): void => undefined;
    for (const [name, entry] of changed)
      await mirrorTo(folder, name, vaultFiles(vaultPlan(await load(store, entry), null), silent));
    if (toBackUp.length)
      await writeFile(folder, {
        path: 'Twinleaf backup.zip',
        content: await JOBS.backup({ ...store, withHistory: true }, toBackUp, '', silent),
      });
  },
};
