import * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import { randomId } from '../bytes/ids';
import type { ChangeLog } from '../storage/change-log';
import { OUTLINE, type DocumentKey } from '../storage/document-key';
import { readinessOf, stampSchema } from '../storage/document-schema';
import { hashesIn } from '../text/model/attachment-url';
import type { Destination } from './actions';
import type { Attachments } from './attachments';
import { seedPage, textOf } from './block-page';
import type { Checkouts } from './checkouts';
import { forgetUndone, markSeen, noteDeparture, renamesOf, withdrawMarks, type Cause } from './departures';
import type { Documents } from './documents';
import { JOURNAL, provideFixedNode, TEMPLATES } from './fixed-nodes';
import { Outline } from './outline';
import { mayHold, type OutlineNode } from './outline-tree';

/** A document's whole state, to start a copy from. */
export function stateOf(log: ChangeLog, key: DocumentKey): Promise<Uint8Array> {
  return log.read(key, (doc) => {
    if (readinessOf(doc) !== 'missing') return Y.encodeStateAsUpdate(doc);
    throw new Error(
      'Some pages have not reached this device yet, so nothing was copied. Try again once they have.',
    );
  });
}

interface Copied {
  readonly node: OutlineNode;
  readonly title: string;
  readonly state: Uint8Array | null;
}

export function handleOutlineActions(
  bus: Bus,
  documents: Documents,
  log: ChangeLog,
  checkouts: Checkouts,
  attachments: Attachments,
  newMove: () => Cause,
): void {
  const change = (notebook: string, work: (outline: Outline) => void): void | Promise<void> =>
    documents.edit(checkouts.key(notebook, OUTLINE), (document) =>
      document.transact((doc) => work(Outline.of(doc))),
    );

  /** Reads everything first, so that the copy is then made in one go or not at all. */
  const readBranch = async (notebook: string, outline: Outline, root: OutlineNode): Promise<Copied[]> => {
    const branch: Copied[] = [];
    for (const node of [root, ...Array.from(outline.tree.walk(root.id), (step) => step.node)]) {
      const state = node.kind !== 'section' ? await stateOf(log, checkouts.key(notebook, node.id)) : null;
      branch.push({ node, title: outline.titleOf(node.id), state });
    }
    return branch;
  };

  const writeBranch = (
    notebook: string,
    outline: Outline,
    branch: Copied[],
    root: string,
    to: Destination,
  ): void => {
    const ids = new Map(branch.map(({ node }, index) => [node.id, index ? randomId() : root]));
    for (const { node, title, state } of branch) {
      const id = ids.get(node.id) as string;
      if (id === root) requireRoom(outline, to, node);
      if (state) documents.create(checkouts.key(notebook, id), (doc) => Y.applyUpdate(doc, state));
      outline.add(id, node.kind, title);
      if (id === root) outline.place(id, to);
      else outline.setPlace(id, ids.get(node.parent ?? '') ?? root, node.order);
    }
  };

  bus.handle('node.create', ({ notebook, node, kind, title, to }) =>
    change(notebook, (outline) => {
      requireRoom(outline, to, { kind });
      if (kind !== 'section')
        documents.create(checkouts.key(notebook, node), kind === 'page' ? seedPage : stampSchema);
      outline.add(node, kind, title);
      outline.place(node, to);
    }),
  );

  bus.handle('node.rename', async ({ notebook, node, title, formerly, typing }) => {
    let isPage = false;
    await change(notebook, (outline) => {
      isPage = (outline.tree.get(node)?.kind ?? 'section') !== 'section' && outline.titleOf(node) !== title;
      outline.setTitle(node, title, typing);
      if (formerly) outline.rememberTitle(node, formerly);
    });
    if (isPage)
      await documents.use(checkouts.key(notebook, node), ({ doc }) => {
        if (readinessOf(doc) === 'ready') renamesOf(doc).set('title', title);
      });
  });

  bus.handle('node.move', ({ notebook, node, to }) =>
    change(notebook, (outline) => {
      const moved = requireNode(outline, node);
      requireRoom(outline, to, moved);
      if (!outline.tree.mayMove(moved, to.parent)) throw new Error('Nothing can be moved into itself.');
      outline.place(node, to);
    }),
  );

  bus.handle('node.trash', ({ notebook, node }) =>
    change(notebook, (outline) => {
      forgetUndone(outline);
      outline.setTrashed(node, true);
    }),
  );

  bus.handle('node.restore', ({ notebook, node }) =>
    change(notebook, (outline) => outline.bringBack(requireNode(outline, node).id)),
  );

  bus.handle('node.duplicate', ({ notebook, node, copy }) =>
    documents.edit(checkouts.key(notebook, OUTLINE), async ({ doc }) => {
      const branch = await readBranch(notebook, Outline.of(doc), requireNode(Outline.of(doc), node));
      await change(notebook, (outline) => {
        const original = requireNode(outline, node);
        writeBranch(notebook, outline, branch, copy, {
          parent: original.parent,
          index: outline.tree.indexOf(original) + 1,
        });
        outline.setTitle(copy, `${outline.labelOf(node)} (copy)`);
      });
    }),
  );

  // Each device that makes the page seeds a paragraph of its own, so texts written apart stand one after the other.
  bus.handle('node.day', ({ notebook, node, title }) =>
    documents.edit(checkouts.key(notebook, OUTLINE), ({ doc }) => {
      const outline = Outline.of(doc);
      const isNew = !outline.tree.get(node);
      if (isNew) provideFixedNode(outline, JOURNAL, 'section', 'Journal', { parent: null, index: Infinity });
      provideFixedNode(outline, node, 'page', title, { parent: JOURNAL, index: 0 });
      return isNew
        ? documents.use(checkouts.key(notebook, node), ({ doc: page }) =>
            page.transact(() => {
              withdrawMarks(page);
              if (!textOf(page).length) seedPage(page);
            }),
          )
        : undefined;
    }),
  );

  const copyInto = (notebook: string, node: string, copy: string, parent: string): void | Promise<void> =>
    documents.edit(checkouts.key(notebook, OUTLINE), async ({ doc }) => {
      const branch = await readBranch(notebook, Outline.of(doc), requireNode(Outline.of(doc), node));
      if (parent === TEMPLATES)
        provideFixedNode(Outline.of(doc), TEMPLATES, 'section', 'Templates', {
          parent: null,
          index: Infinity,
        });
      await change(notebook, (outline) =>
        writeBranch(notebook, outline, branch, copy, { parent, index: Infinity }),
      );
    });
  bus.handle('node.to template', ({ notebook, node, copy }) => copyInto(notebook, node, copy, TEMPLATES));
  bus.handle('node.from template', ({ notebook, node, copy, parent }) =>
    copyInto(notebook, node, copy, parent),
  );

  // Notebooks have different members, so this is a copy. The original goes to the trash, and comes
  // back if it receives an edit that the copy lacks.
  bus.handle('node.transfer', ({ notebook, node, target, copy, to }) =>
    documents.edit(checkouts.key(notebook, OUTLINE), async ({ doc }) => {
      const branch = await readBranch(notebook, Outline.of(doc), requireNode(Outline.of(doc), node));
      const hashes = branch.flatMap(({ state }) => (state ? hashesIn(new TextDecoder().decode(state)) : []));
      const [absent] = [...(await attachments.lacking(notebook))].filter(([hash]) => hashes.includes(hash));
      if (absent)
        throw new Error(
          `Nothing was moved, because “${absent[1].name}” has not reached this device. Wait for it, or delete it in Files.`,
        );
      await change(target, (outline) => writeBranch(target, outline, branch, copy, to));
      bus.dispatch({ type: 'attachment.copy', from: notebook, notebook: target, hashes });
      const cause = newMove();
      for (const { node: each, state } of branch)
        if (state)
          await documents.use(checkouts.key(notebook, each.id), ({ doc: page }) =>
            markSeen(page, cause, Y.encodeStateVectorFromUpdate(state)),
          );
      await change(notebook, (outline) => {
        outline.setTrashed(node, true);
        for (const each of branch) noteDeparture(outline, each.node, cause);
      });
    }),
  );
}

function requireNode(outline: Outline, id: string): OutlineNode {
  const node = outline.tree.get(id);
  if (!node)
    throw new Error('That page or section is not in this notebook. It may have been deleted forever.');
  return node;
}

function requireRoom(outline: Outline, { parent }: Destination, { kind }: Pick<OutlineNode, 'kind'>): void {
  if (mayHold(parent === null ? null : requireNode(outline, parent), kind)) return;
  throw new Error(
    kind !== 'section' ? 'A page has to be in a section.' : 'A section cannot be inside a page.',
  );
}
