import { signal } from '@angular/core';
import type { Destination } from '../../core/notebook/actions';
import type { OutlineNode, OutlineTree } from '../../core/notebook/outline-tree';
import { dropDestination, type DropSide } from './moves';
import type { TreeRow } from './tree-state';

interface Drop {
  readonly node: string;
  readonly target: string;
  readonly side: DropSide;
  readonly to: Destination;
}

/** A drag within the tree. It holds IDs and not elements, because rows are recycled as the tree scrolls. */
export class TreeDrag {
  readonly drop = signal<Drop | null>(null);
  private dragged: string | null = null;

  start(event: DragEvent, node: OutlineNode): void {
    this.dragged = node.id;
    event.dataTransfer?.setData('application/x-twinleaf-node', node.id);
  }

  over(event: DragEvent, tree: OutlineTree | null, { node: target, expanded }: TreeRow): void {
    const node = tree?.get(this.dragged);
    if (!tree || !node) return;
    const { top, height } = (event.currentTarget as Element).getBoundingClientRect();
    const share = (event.clientY - top) / height;
    const edge = share < 0.5 ? 'before' : 'after';
    const sides: DropSide[] = Math.abs(share - 0.5) < 0.25 ? ['inside', edge] : [edge, 'inside'];
    for (const side of sides) {
      // The line under an open row stands above its first child.
      const first = side === 'after' && expanded ? tree.childrenOf(target.id)[0] : undefined;
      const to = dropDestination(tree, node, first ?? target, first ? 'before' : side);
      if (!to) continue;
      event.preventDefault();
      return this.drop.set({ node: node.id, target: target.id, side, to });
    }
    this.drop.set(null);
  }

  /** Gives the drop that was under way, if any. */
  end(): Drop | null {
    const drop = this.drop();
    this.dragged = null;
    this.drop.set(null);
    return drop;
  }
}
