import * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import { randomId } from '../identity/ids';
import type { ChangeLog } from '../storage/change-log';
import { documentKey, OUTLINE, type DocumentKey } from '../storage/document-key';
import type { Destination } from './actions';
import { hashesIn } from './attachment-url';
import { seedPage } from './block-page';
import { readinessOf, stampSchema } from './document-schema';
import type { Documents } from './documents';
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

export function handleOutlineActions(bus: Bus, documents: Documents, log: ChangeLog): void {
  const change = (notebook: string, work: (outline: Outline) => void): void | Promise<void> =>
    documents.edit(documentKey(notebook, OUTLINE), (document) =>
      document.transact((doc) => work(Outline.of(doc))),
    );

  /** Reads everything first, so that the copy is then made in one go or not at all. */
  const readBranch = async (notebook: string, outline: Outline, root: OutlineNode): Promise<Copied[]> => {
    const branch: Copied[] = [];
    for (const node of [root, ...Array.from(outline.tree.walk(root.id), (step) => step.node)]) {
      const state = node.kind !== 'section' ? await stateOf(log, documentKey(notebook, node.id)) : null;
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
      if (state) documents.create(documentKey(notebook, id), (doc) => Y.applyUpdate(doc, state));
      outline.add(id, node.kind, title);
      if (id === root) outline.place(id, to);
      else outline.setPlace(id, ids.get(node.parent ?? '') ?? root, node.order);
    }
  };

  bus.handle('node.create', ({ notebook, node, kind, title, to }) =>
    change(notebook, (outline) => {
      requireRoom(outline, to, { kind });
      if (kind !== 'section')
        documents.create(documentKey(notebook, node), kind === 'page' ? seedPage : stampSchema);
      outline.add(node, kind, title);
      outline.place(node, to);
    }),
  );

  bus.handle('node.rename', ({ notebook, node, title }) =>
    change(notebook, (outline) => outline.setTitle(node, title)),
  );

  bus.handle('node.move', ({ notebook, node, to }) =>
    change(notebook, (outline) => {
      const moved = requireNode(outline, node);
      requireRoom(outline, to, moved);
      if (!outline.tree.mayMove(moved, to.parent)) throw new Error('Nothing can be moved into itself.');
      outline.place(node, to);
    }),
  );

  bus.handle('node.trash', ({ notebook, node }) =>
    change(notebook, (outline) => outline.setTrashed(node, true)),
  );

  // What holds the node comes back too, or the node would still be out of sight.
  bus.handle('node.restore', ({ notebook, node }) =>
    change(notebook, (outline) => {
      for (const { id, trashed } of outline.tree.pathTo(node)) if (trashed) outline.setTrashed(id, false);
    }),
  );

  bus.handle('node.duplicate', ({ notebook, node, copy }) =>
    documents.edit(documentKey(notebook, OUTLINE), async ({ doc }) => {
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

  // Notebooks have different members, so this is a copy. The original goes to the trash, where it still
  // receives what others type into it.
  bus.handle('node.transfer', ({ notebook, node, target, copy, to }) =>
    documents.edit(documentKey(notebook, OUTLINE), async ({ doc }) => {
      const branch = await readBranch(notebook, Outline.of(doc), requireNode(Outline.of(doc), node));
      await change(target, (outline) => writeBranch(target, outline, branch, copy, to));
      const hashes = branch.flatMap(({ state }) => (state ? hashesIn(new TextDecoder().decode(state)) : []));
      bus.dispatch({ type: 'attachment.copy', from: notebook, notebook: target, hashes });
      await change(notebook, (outline) => outline.setTrashed(node, true));
    }),
  );
}

function requireNode(outline: Outline, id: string): OutlineNode {
  const node = outline.tree.get(id);
  if (!node) throw new Error('That page or section is not in this notebook.');
  return node;
}

function requireRoom(outline: Outline, { parent }: Destination, { kind }: Pick<OutlineNode, 'kind'>): void {
  if (mayHold(parent === null ? null : requireNode(outline, parent), kind)) return;
  throw new Error(
    kind !== 'section' ? 'A page has to be in a section.' : 'A section cannot be inside a page.',
  );
}
