import * as Y from 'yjs';
import type { EventOf } from '../bus/events';
import { draftIn } from '../history/branches';
import { Objects } from '../history/objects';
import { newChangeId } from '../notebook/open-document';
import { HISTORY, keyOf, MAIN_BRANCH } from '../storage/document-key';
import type { Replica } from '../sync/replica';

const origin = { kind: 'import' } as const;

/** Into a notebook that is here, this is a merge. */
export async function storeBundle(
  { bus, database, library, branches, history }: Replica,
  { notebook, bundle }: EventOf<'notebook.import'>,
): Promise<void> {
  if (library.get(notebook)) await history.checkpoint({ notebook, branch: MAIN_BRANCH }, 'Before an import');
  const objects = new Objects(database, notebook);
  bundle.history?.objects.forEach((bytes, name) => objects.unsaved.set(name, bytes));
  await objects.save();

  // The rest is all in one task, and so in one transaction.
  const taken = library.all().some((entry) => [entry.id, entry.origin].includes(bundle.origin ?? ''));
  library.add(notebook, bundle.name);
  if (bundle.origin && !taken) library.change(notebook, { origin: bundle.origin });
  for (const [hash, blob] of bundle.blobs) bus.dispatch({ type: 'blob', notebook, hash, blob, origin });
  const states = [
    ...Array.from(bundle.documents, ([document, bytes]) => [`${MAIN_BRANCH}/${document}`, bytes] as const),
    ...(bundle.history?.documents ?? []),
  ];
  const changes = states.map(([path, bytes]) => ({ document: keyOf(`${notebook}/${path}`), bytes }));
  for (const { document: key, bytes } of changes) {
    if (key.branch === MAIN_BRANCH || key.document !== HISTORY || branches.get(key)) continue;
    const refs = new Y.Doc();
    Y.applyUpdate(refs, bytes);
    branches.note({ notebook, branch: key.branch, ...draftIn(refs) });
  }
  for (const change of changes) bus.dispatch({ type: 'change', id: newChangeId(), ...change, origin });
}
