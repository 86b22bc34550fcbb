import type { Node, ResolvedPos } from 'prosemirror-model';
import { nodes } from '../../core/text/model/schema';

/** With more items or rows than this, a list or table is laid out in parts. */
const MANY = 40;

const isSplit = ({ childCount, type }: Node): boolean =>
  childCount > MANY && (type === nodes.bullet_list || type === nodes.ordered_list || type === nodes.table);

const known = new WeakMap<Node, Units>();

/** What is laid out or left out as one: a top-level block, or an item or row of a long top-level list or table. */
export class Units {
  readonly count: number;
  /** The top-level blocks that are split, each with the index of its first unit. */
  readonly splits: { readonly index: number; readonly first: number; readonly block: Node }[] = [];

  private constructor(private readonly doc: Node) {
    let surplus = 0;
    doc.children.forEach((block, index) => {
      if (!isSplit(block)) return;
      this.splits.push({ index, first: index + surplus, block });
      surplus += block.childCount - 1;
    });
    this.count = doc.childCount + surplus;
  }

  static of(doc: Node): Units {
    let units = known.get(doc);
    if (!units) known.set(doc, (units = new Units(doc)));
    return units;
  }

  get nodes(): readonly Node[] {
    return this.splits.length
      ? this.doc.children.flatMap((block) => (isSplit(block) ? block.children : block))
      : this.doc.children;
  }

  within(unit: number): number {
    return Math.max(0, Math.min(this.count - 1, unit));
  }

  at($position: ResolvedPos): number {
    const index = $position.index(0);
    const split = this.splits.findLast((each) => each.index <= index);
    if (!split) return this.within(index);
    const { first, block } = split;
    if (split.index < index) return this.within(first + block.childCount + index - split.index - 1);
    return first + Math.min(block.childCount - 1, $position.depth ? $position.index(1) : 0);
  }

  /** The position before a unit. Past the last one it is the end. */
  positionOf(unit: number): number {
    const $start = this.doc.resolve(0);
    const split = this.splits.findLast(({ first }) => first <= unit);
    if (!split) return $start.posAtIndex(unit);
    const { index, first, block } = split;
    return unit < first + block.childCount
      ? this.doc.resolve($start.posAtIndex(index) + 1).posAtIndex(unit - first)
      : $start.posAtIndex(index + 1 + unit - first - block.childCount);
  }

  /** Cursors that stand between blocks are left out. */
  elementsIn(root: HTMLElement): HTMLElement[] {
    const inside = (parent?: Element | null): HTMLElement[] => [
      ...(parent?.querySelectorAll<HTMLElement>(':scope > :not(.ProseMirror-widget)') ?? []),
    ];
    const split = new Set(this.splits.map(({ index }) => index));
    return inside(root).flatMap((element, index) =>
      split.has(index)
        ? inside(element.matches('.table') ? element.querySelector('tbody') : element)
        : element,
    );
  }
}
