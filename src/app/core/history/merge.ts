import * as Y from 'yjs';
import { bringBack, type Returning } from '../notebook/bring-back';
import { departuresIn } from '../notebook/departures';
import { Outline } from '../notebook/outline';
import { contentOf } from '../notebook/page-content';
import { repairCopy } from '../notebook/repair-page';
import { OUTLINE } from '../storage/document-key';
import type { Tree, TreeEntry } from '../storage/tree';
import { applyUpdates, digestOf } from '../storage/updates';
import { outlineIn } from './changes';
import { undeletion } from './undelete';

export interface Merge {
  /** What the branch that is merged into will be. */
  readonly result: Tree;
  /** By document: what that branch lacks. */
  readonly updates: ReadonlyMap<string, Uint8Array>;
  /** By page that both sides changed: the text of the blocks that hold changes of both. */
  readonly overlaps: ReadonlyMap<string, readonly string[]>;
  /** The pages that one side deleted and the other edited. */
  readonly kept: readonly string[];
}

function linesOf(page: Y.Doc): Set<string> {
  const lines = new Set<string>();
  contentOf(page).descendants((node) => !node.isTextblock || (lines.add(node.textContent), false));
  return lines;
}

/** It needs no common ancestor: a side has "edited" a page if it holds something that the other has not seen. */
export async function planMerge(ours: Tree, theirs: Tree): Promise<Merge> {
  const [updates, overlaps, entries] = [
    new Map<string, Uint8Array>(),
    new Map<string, string[]>(),
    new Map<string, TreeEntry>(),
  ];
  const kept: string[] = [];
  const returning = new Map<string, Returning>();
  const merged = async (document: string): Promise<Y.Doc> => {
    const doc = await ours.read(document);
    applyUpdates(doc, await theirs.updatesOf(document));
    return doc;
  };
  const take = async (document: string, doc: Y.Doc): Promise<void> => {
    const old = await ours.entry(document);
    const entry = await ours.entryFor(document, doc);
    if (entry.digest === old?.digest) return;
    entries.set(document, entry);
    updates.set(document, Y.encodeStateAsUpdate(doc, old && (await ours.objects.state(old.object)).vector));
  };

  const [here, there, outline] = [
    await outlineIn(ours),
    await outlineIn(theirs),
    Outline.of(await merged(OUTLINE)),
  ];
  const { tree } = outline;
  for (const page of (await ours.differences(theirs)).filter((document) => document !== OUTLINE)) {
    const doc = await merged(page);
    const digest = await digestOf(doc);
    const [weEdited, theyEdited] = [
      digest !== (await theirs.entry(page))?.digest,
      digest !== (await ours.entry(page))?.digest,
    ];
    const departure = tree.get(page) ? undefined : departuresIn(outline).get(page);
    if (departure && (here.tree.get(page) ?? there.tree.get(page))) {
      const [holder, eraser] = here.tree.get(page) ? [ours, theirs] : [theirs, ours];
      const erasing = Y.encodeStateAsUpdate(await eraser.read(page));
      const update = undeletion(departure.id, await holder.updatesOf(page), erasing, []);
      if (update) {
        applyUpdates(doc, [update]);
        returning.set(page, { cause: departure });
      }
    }
    if (weEdited && theyEdited) repairCopy(doc, { document: page });
    const wanted = (side: Outline): boolean => !!side.tree.get(page) && !side.tree.isInTrash(page);
    if (tree.isInTrash(page) && ((weEdited && wanted(here)) || (theyEdited && wanted(there))))
      kept.push(page);
    if (weEdited && theyEdited) {
      const [a, b] = [linesOf(await ours.read(page)), linesOf(await theirs.read(page))];
      overlaps.set(
        page,
        [...linesOf(doc)].filter((line) => line && !a.has(line) && !b.has(line)),
      );
    }
    await take(page, doc);
  }
  for (const page of kept) outline.bringBack(page);
  if (returning.size) outline.doc.transact(() => bringBack(outline, returning, [here, there]));
  await take(OUTLINE, outline.doc);
  return { result: await ours.with(entries), updates, overlaps, kept: [...kept, ...returning.keys()] };
}
