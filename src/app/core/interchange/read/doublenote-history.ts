import * as Y from 'yjs';
import { refsOf, sealCommit } from '../../history/commits';
import { restoreOutline, restorePage } from '../../history/restore';
import { newBranchId } from '../../notebook/branches';
import { Outline } from '../../notebook/outline';
import { HISTORY, MAIN_BRANCH, OUTLINE } from '../../storage/document-key';
import { metaOf, stampSchema } from '../../storage/document-schema';
import { Objects } from '../../storage/objects';
import { Tree, type TreeEntry } from '../../storage/tree';
import { documentOfBundle, stateMadeBy, type Bundle, type Imported, type Remark } from '../bundle/bundle';
import { Draft } from '../bundle/draft';
import { addDoubleNoteTree, type DoubleNote } from './doublenote';
import { Folder } from './folder';

interface Replayed {
  readonly tree: Tree;
  /** Its own commit last, each as its name and its JSON. */
  readonly line: readonly (readonly [string, string])[];
}

/** The tree after editing its documents into those of a bundle. */
async function edited(tree: Tree, bundle: Bundle): Promise<Tree> {
  const entries = new Map<string, TreeEntry>();
  for (const document of bundle.documents.keys()) {
    const wanted = documentOfBundle(bundle, document);
    const doc = (await tree.entry(document)) ? await tree.read(document) : wanted;
    if (doc !== wanted)
      doc.transact(() =>
        document === OUTLINE ? restoreOutline(Outline.of(doc), Outline.of(wanted)) : restorePage(doc, wanted),
      );
    entries.set(document, await tree.entryFor(document, doc));
  }
  return tree.with(entries);
}

/** Each commit is made by editing the one before it, so that its branches can be merged as our own are. */
export async function readDoubleNote(content: DoubleNote, path: string): Promise<Imported> {
  const { notebook, commits, tags, trees } = content;
  const { workingTree, head, branches } = notebook.strings;
  const [ids, blobs, objects] = [new Map<string, string>(), new Map<string, Blob>(), new Objects(null, '')];
  const remarks: Remark[] = [];
  const version = async (root: string): Promise<Imported & { bundle: Bundle }> => {
    const draft = new Draft(notebook.name || 'DoubleNote');
    addDoubleNoteTree(content, root, path, new Folder(draft, []), ids);
    const imported = await draft.finish(
      () => undefined,
      async () => undefined,
    );
    const bundle = imported.bundles[0] as Bundle;
    bundle.blobs.forEach((blob, hash) => blobs.set(hash, blob));
    return { ...imported, bundle };
  };

  const start: Replayed = { tree: new Tree(objects, ''), line: [] };
  const done = new Map<string, Replayed>();
  const replay = async (last: string): Promise<Replayed> => {
    const keys = new Set<string>();
    let key = last;
    for (
      ;
      Object.hasOwn(commits, key) && !done.has(key) && !keys.has(key);
      key = commits[key]?.strings.previous ?? ''
    )
      keys.add(key);
    let before = done.get(key) ?? start;
    for (const each of [...keys].reverse()) {
      const { timestamp, strings } = commits[each] as DoubleNote['commits'][string];
      if (Object.hasOwn(trees, strings.rootCategory)) {
        const tree = await edited(before.tree, (await version(strings.rootCategory)).bundle);
        const [parents, time] = [
          before.line.slice(-1).map(([name]) => name),
          Math.max(0, new Date(timestamp).getTime() || 0),
        ];
        before = {
          tree,
          line: [
            ...before.line,
            await sealCommit({
              tree: tree.name,
              parents,
              message: 'From DoubleNote',
              author: '',
              by: 'DoubleNote',
              time,
            }),
          ],
        };
      } else remarks.push({ where: path, what: 'Left out: a commit whose pages are not in the file.' });
      done.set(each, before);
    }
    return before;
  };

  const main = await replay(branches[head] ?? head);
  const drafts: [string, Replayed][] = [];
  for (const [name, commit] of Object.entries(branches))
    if (name !== head) drafts.push([name, await replay(commit)]);
  // Commits that no branch leads to stay in the main log, as lines of their own.
  const strays = Object.keys(commits).filter((key) => !done.has(key));
  const mainLine = [main.line];
  for (const key of strays) mainLine.push((await replay(key)).line);
  const labels = Object.values(tags).flatMap(({ name, description, strings }) => {
    const commit = done.get(strings.target)?.line.at(-1)?.[0];
    if (!commit)
      remarks.push({ where: path, what: `Left out: the tag “${name}”, whose commit is not in the file.` });
    return commit ? `${commit}/${[name, description].filter(Boolean).join(': ')}` : [];
  });
  const refs = (line: Replayed['line'], name?: string): Uint8Array =>
    stateMadeBy((doc) => {
      stampSchema(doc);
      if (name !== undefined) metaOf(doc).set('name', name);
      for (const [commit, json] of line) refsOf(doc).commits.set(commit, json);
      for (const label of labels) refsOf(doc).tags.set(label, true);
    });
  const historyDocuments = new Map([[`${MAIN_BRANCH}/${HISTORY}`, refs(mainLine.flat())]]);
  for (const [name, { tree, line }] of drafts) {
    if (tree.name) historyDocuments.set(`${newBranchId(tree.name)}/${HISTORY}`, refs(line, name));
    else
      remarks.push({ where: path, what: `Left out: the branch “${name}”, whose commit is not in the file.` });
  }

  const { bundle, report } = await version(workingTree);
  const present = await edited(main.tree, bundle);
  const documents = new Map<string, Uint8Array>();
  for (const document of (await present.entries()).keys())
    documents.set(document, Y.encodeStateAsUpdate(await present.read(document)));
  return {
    bundles: [
      { ...bundle, documents, blobs, history: { documents: historyDocuments, objects: objects.unsaved } },
    ],
    report: { ...report, remarks: [...report.remarks, ...remarks] },
  };
}
