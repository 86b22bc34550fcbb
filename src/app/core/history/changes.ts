import * as Y from 'yjs';
import { byDepth, Sheet } from '../canvas/sheet';
import type { NodeKind } from '../notebook/actions';
import { threadsOf } from '../notebook/comments';
import { Outline } from '../notebook/outline';
import { documentIn, textsOf } from '../notebook/page-content';
import { OUTLINE } from '../storage/document-key';
import type { Tree } from '../storage/tree';

export interface NodeChange {
  readonly id: string;
  readonly kind: NodeKind;
  readonly title: string;
  /** Such as `added`, `edited`, or `renamed from “A”`. */
  readonly what: readonly string[];
}

const isShown = ({ tree }: Outline, id: string): boolean => !!tree.get(id) && !tree.isInTrash(id);

export async function outlineIn(tree: Tree): Promise<Outline> {
  return Outline.of(await tree.read(OUTLINE));
}

/** What a reader could tell apart. Typing that was taken back changes a page's state, and not this. */
export function looksOf(page: Y.Doc): string {
  const { strokes, boxes, paper } = Sheet.of(page);
  return JSON.stringify([
    textsOf(page).map((text) => documentIn(page, text)),
    [...strokes.values()].sort(byDepth),
    boxes,
    paper,
    threadsOf(page),
  ]);
}

/** Beyond this many, pages are listed as edited without being read. */
const MOST_COMPARED = 200;

export async function changesBetween(before: Tree, after: Tree): Promise<NodeChange[]> {
  const differing = new Set(await after.differences(before));
  if (!differing.size) return [];
  const now = await outlineIn(after);
  const then = differing.has(OUTLINE) ? await outlineIn(before) : now;
  const changes: NodeChange[] = [];
  const nodes = new Map(
    [now, then].flatMap(({ tree }) => Array.from(tree.walk(), ({ node }) => [node.id, node] as const)),
  );
  for (const { id, kind } of nodes.values()) {
    const [was, is] = [isShown(then, id), isShown(now, id)];
    const [old, node] = [then.tree.get(id), now.tree.get(id)];
    const edited =
      was &&
      is &&
      differing.has(id) &&
      (differing.size > MOST_COMPARED || looksOf(await before.read(id)) !== looksOf(await after.read(id)));
    const what = !was
      ? ['added']
      : !is
        ? ['deleted']
        : [
            then.titleOf(id) !== now.titleOf(id) && `renamed from “${then.labelOf(id)}”`,
            old?.parent !== node?.parent
              ? `moved to “${node?.parent ? now.labelOf(node.parent) : now.name}”`
              : old?.order !== node?.order && 'moved',
            edited && 'edited',
          ].filter((each) => each !== false);
    if (what.length) changes.push({ id, kind, title: (is ? now : then).labelOf(id), what });
  }
  return changes;
}

/** The names of those who changed a document between two of its states, which are given as state vectors. */
export function authorsBetween(page: Y.Doc, before: Uint8Array | undefined, after: Uint8Array): string[] {
  const earlier = before && Y.decodeStateVector(before);
  const clients = [...Y.decodeStateVector(after)].filter(
    ([client, clock]) => clock > (earlier?.get(client) ?? 0),
  );
  return [
    ...new Set(
      clients.flatMap(([client]) =>
        [page.getMap('authors').get(String(client))].filter((name) => typeof name === 'string'),
      ),
    ),
  ];
}
