import * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import type { HistoryHost } from '../history/history-host';
import { draftIn, type Branches } from '../notebook/branches';
import type { Library } from '../notebook/library';
import { importedChange } from '../notebook/open-document';
import type { Database } from '../storage/database';
import { HISTORY, keyOf, MAIN_BRANCH } from '../storage/document-key';
import type { Change } from '../storage/facts';
import { NotStored } from '../storage/file-store';
import { Objects } from '../storage/objects';
import { checkRoom } from '../storage/room';
import type { WriteQueue } from '../storage/write-queue';
import type { ImportAction } from './import-bundle';

interface Needs {
  readonly bus: Bus;
  readonly database: Database;
  readonly queue: WriteQueue;
  readonly library: Library;
  readonly branches: Branches;
  readonly history: HistoryHost;
}

const origin = { kind: 'import' } as const;

/** Into a notebook that is here, this is a merge. It ends with `import ended`. */
export async function storeBundle(needs: Needs, action: ImportAction): Promise<void> {
  const { notebook, bundle } = action;
  const states = [
    ...Array.from(bundle.documents, ([document, bytes]) => [`${MAIN_BRANCH}/${document}`, bytes] as const),
    ...(bundle.history?.documents ?? []),
  ];
  const changes = states.map(([path, bytes]) => importedChange(keyOf(`${notebook}/${path}`), bytes));
  const size = [
    ...changes.map(({ bytes }) => bytes.length),
    ...Array.from(bundle.blobs.values(), (blob) => blob.size),
  ].reduce((sum, each) => sum + each, 0);
  const failure = await checkRoom(size)
    .then(() => write(needs, action, changes))
    .then(
      () => announce(needs, action, changes),
      (error: unknown) => new NotStored(bundle.name, size, error).message,
    );
  needs.bus.dispatch({ type: 'import ended', notebook, ...(failure ? { failure } : {}) });
}

/** In one transaction, and before anything in memory knows of it, so that an import that does not fit leaves no trace. */
async function write(
  { database, library, history, queue }: Needs,
  { notebook, bundle }: ImportAction,
  changes: readonly Change[],
): Promise<void> {
  if (library.get(notebook)) await history.checkpoint({ notebook, branch: MAIN_BRANCH }, 'Before an import');
  const objects = new Objects(database, notebook);
  bundle.history?.objects.forEach((bytes, name) => objects.unsaved.set(name, bytes));
  await objects.save();
  await queue.storeWhole(
    changes,
    Array.from(bundle.blobs, ([hash, blob]) => ({ key: `${notebook}/${hash}`, blob })),
  );
}

function announce(
  { bus, library, branches }: Needs,
  { notebook, bundle }: ImportAction,
  changes: readonly Change[],
): undefined {
  const taken = library.all().some((entry) => [entry.id, entry.origin].includes(bundle.origin ?? ''));
  library.add(notebook, bundle.name);
  if (bundle.origin && !taken) library.change(notebook, { origin: bundle.origin });
  for (const [hash, blob] of bundle.blobs) bus.dispatch({ type: 'blob', notebook, hash, blob, origin });
  for (const { document: key, bytes } of changes) {
    if (key.branch === MAIN_BRANCH || key.document !== HISTORY || branches.get(key)) continue;
    const refs = new Y.Doc();
    Y.applyUpdate(refs, bytes);
    branches.note({ notebook, branch: key.branch, ...draftIn(refs) });
  }
  for (const change of changes) bus.dispatch(change);
}
