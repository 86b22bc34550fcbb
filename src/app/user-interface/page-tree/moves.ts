import type { Destination } from '../../core/notebook/actions';
import type { OutlineNode, OutlineTree } from '../../core/notebook/outline-tree';

export type Direction = 'up' | 'down' | 'in' | 'out';
export type DropSide = 'before' | 'inside' | 'after';

/** Where a node lands when dropped at another, or null if it may not go there. */
export function dropDestination(
  tree: OutlineTree,
  node: OutlineNode,
  target: OutlineNode,
  side: DropSide,
): Destination | null {
  const parent = side === 'inside' ? target.id : target.parent;
  if (target.id === node.id || !tree.mayMove(node, parent)) return null;
  const siblings = tree.childrenOf(parent).filter(({ id }) => id !== node.id);
  const index = side === 'inside' ? siblings.length : siblings.indexOf(target) + Number(side === 'after');
  return { parent, index };
}

/** One step by keyboard. Past its first or last sibling, a node moves on to the neighbour of its parent. */
export function stepDestination(
  tree: OutlineTree,
  node: OutlineNode,
  direction: Direction,
): Destination | null {
  const beside = (each: OutlineNode | null, offset: number): OutlineNode | undefined =>
    each ? tree.childrenOf(each.parent)[tree.indexOf(each) + offset] : undefined;
  const at = (target: OutlineNode | null | undefined, side: DropSide): Destination | null =>
    target ? dropDestination(tree, node, target, side) : null;
  const parent = tree.get(node.parent);
  switch (direction) {
    case 'in':
      return at(beside(node, -1), 'inside');
    case 'out':
      return at(parent, 'after');
    case 'up':
      return at(beside(node, -1), 'before') ?? at(beside(parent, -1), 'inside');
    case 'down': {
      const onward = at(beside(parent, 1), 'inside');
      return at(beside(node, 1), 'after') ?? (onward && { ...onward, index: 0 });
    }
  }
}
