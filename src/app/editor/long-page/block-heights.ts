import type { Node } from 'prosemirror-model';
import type { EditorState } from 'prosemirror-state';
import { foldsOf } from '../folding/folds';
import { Units } from './units';

/** Of the page's ordinary text, in pixels. */
const [LINE, BETWEEN_BLOCKS, LETTER] = [26, 9, 7.6];

/** How much of a page's height each of its `Units` takes: as measured, or else as guessed from its text. */
export class BlockHeights {
  private known = new WeakMap<Node, number>();
  private width = 0;

  setWidth(width: number): void {
    if (width !== this.width) this.known = new WeakMap();
    this.width = width;
  }

  measured(block: Node, height: number): void {
    this.known.set(block, height);
  }

  /** Where each block begins, and then where the last one ends. */
  tops(state: EditorState): number[] {
    const { doc } = state;
    const units = Units.of(doc);
    const folded = new Uint8Array(units.count);
    for (const { from, to } of foldsOf(state)) {
      const $from = doc.resolve(from);
      if (!$from.depth)
        folded.fill(1, units.at($from), to < doc.content.size ? units.at(doc.resolve(to)) : undefined);
    }
    let top = 0;
    return [0, ...units.nodes.map((block, index) => (top += folded[index] ? 0 : this.heightOf(block)))];
  }

  private heightOf(block: Node): number {
    let height = this.known.get(block);
    if (height === undefined) this.known.set(block, (height = this.linesIn(block) * LINE + BETWEEN_BLOCKS));
    return height;
  }

  private linesIn(node: Node): number {
    if (node.type.spec.code) return node.textContent.split('\n').length;
    if (node.isTextblock) return Math.ceil((node.content.size * LETTER) / Math.max(200, this.width)) || 1;
    const lines = node.children.map((child) => this.linesIn(child));
    const isRow = node.type.spec['tableRole'] === 'row';
    return lines.reduce((all, each) => (isRow ? Math.max(all, each) : all + each), 0) || 1;
  }
}

/** The last index whose value is at most `limit`, among ascending values, or else `low`. */
export function lastUpTo(
  limit: number,
  valueAt: (index: number) => number,
  low: number,
  high: number,
): number {
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (valueAt(middle) <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}
