import { Outline } from '../notebook/outline';
import { within } from '../storage/database';
import { baseOf, documentKey, HISTORY, OUTLINE, pathOf } from '../storage/document-key';
import { hashesIn } from '../text/model/attachment-url';
import { headsOf, refsOf } from './commits';
import { keepDraftIfUnseen } from './draft-returns';
import { review } from './review';
import type { Versions } from './versions';

/** In bytes. */
export async function historySize({ context }: Versions, notebook: string): Promise<number> {
  return context.database.use(async (connection) => {
    let size = 0;
    for await (const { value } of connection.transaction('objects').store.iterate(within(`${notebook}/`)))
      size += value.length;
    return size;
  });
}

/** Drops the checkpoints before a time and, if asked, the commits too, apart from the latest and those with a tag. */
export async function forgetBefore(
  versions: Versions,
  notebook: string,
  before: number,
  commits: boolean,
): Promise<void> {
  for (const scope of versions.scopesOf(notebook)) {
    await review(versions, scope);
    versions.move(scope, {
      checkpoints: versions.positionOf(scope).checkpoints.filter(({ time }) => time >= before),
    });
    const log = commits ? await versions.log(scope) : [];
    const heads = headsOf(log);
    const old = log.filter(
      (commit) => commit.time < before && !commit.tags.length && !heads.includes(commit),
    );
    if (old.length)
      await versions.refs(scope, (doc) =>
        doc.transact(() => old.forEach(({ name }) => refsOf(doc).commits.delete(name))),
      );
  }
}

/** Deletes the objects that no version needs, and gives the hashes of the attachments that the others mention. */
export async function collectObjects(versions: Versions, notebook: string): Promise<Set<string>> {
  return await navigator.locks.request(versions.pruningLock, () => sweep(versions, notebook));
}

async function sweep(versions: Versions, notebook: string): Promise<Set<string>> {
  const { objects } = versions.tree(notebook, '');
  const stored = await objects.storedNames();
  const here = new Set(stored);
  // A deleted draft can be taken back until it is pruned, since someone may have written in it meanwhile.
  const own = [...versions.scopesOf(notebook), ...versions.context.branches.inTrash(notebook)]
    .flatMap((scope) => {
      const { tree, checkpoints } = versions.positionOf(scope);
      return [baseOf(scope.branch), tree, ...checkpoints.map((each) => each.tree)];
    })
    .filter((name) => here.has(name));
  const [needed, mentioned] = [new Set<string>(), new Set<string>()];
  for (const root of [...(await versions.rootsOf(notebook)), ...own].filter(Boolean)) {
    for await (const [, bytes] of objects.reachable(root, needed))
      for (const hash of hashesIn(new TextDecoder().decode(bytes))) mentioned.add(hash);
  }
  await versions.context.database.use((connection) => {
    const { store, done } = connection.transaction('objects', 'readwrite');
    return Promise.all([
      ...stored.filter((name) => !needed.has(name)).map((name) => store.delete(objects.keyOf(name))),
      done,
    ]);
  });
  return mentioned;
}

/** Removes the deleted drafts that have not changed since a time, unused objects and unused attachments from the disk. */
export async function collectEverything(versions: Versions, notebook: string, before: number): Promise<void> {
  const { database, documents, branches, membership, log } = versions.context;
  for (const { branch } of branches.of(notebook).filter(({ deleted }) => deleted)) {
    await keepDraftIfUnseen(versions, { notebook, branch });
    const changed = (await log.lastChangedAt({ notebook, branch }, 0)) ?? 0;
    if (!branches.get({ notebook, branch })?.deleted || changed >= before) continue;
    branches.notePruned({ notebook, branch });
    versions.move({ notebook, branch }, { tree: '', seen: 0, checkpoints: [] });
    for (const document of (await log.changedSince({ notebook, branch }, 0)).documents)
      if (document !== HISTORY) await log.drop(pathOf({ notebook, branch, document }));
  }
  // The present is stored whole, so that it no longer rests on states that hold what has been deleted since.
  versions.move(documentKey(notebook, ''), { tree: '', seen: 0 });
  for (const scope of versions.scopesOf(notebook)) await versions.present(scope, true);
  const mentioned = await collectObjects(versions, notebook);
  // Another member may be using one in a page that has not arrived yet.
  if (membership.membersOf(notebook).length > 1 || !membership.roleOf(notebook)) return;
  await documents.edit(documentKey(notebook, OUTLINE), async ({ doc }) => {
    const unused = [...Outline.of(doc).attachments]
      .filter(([hash, { paths }]) => !paths && !mentioned.has(hash))
      .map(([hash]) => hash);
    for (const hash of unused) {
      Outline.of(doc).unlistAttachment(hash);
      await database.use((connection) => connection.delete('blobs', `${notebook}/${hash}`));
    }
  });
}
