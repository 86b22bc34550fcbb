import type { Node, ResolvedPos, Slice } from 'prosemirror-model';
import { NodeSelection, Selection, TextSelection, type Transaction } from 'prosemirror-state';
import type { Mappable } from 'prosemirror-transform';
import { isItem } from './lists';
import { ancestor, type Ancestor } from './toggles';

/** What a handle holds: the innermost list item, or else the top-level block. */
export function movableAt($position: ResolvedPos): Ancestor | null {
  const top = $position.depth ? $position.node(1) : $position.nodeAfter;
  return ancestor($position, isItem) ?? (top && { node: top, position: $position.before(1) });
}

/** Whole blocks or items that stand side by side. */
export class BlockSelection extends Selection {
  /** The fewest that hold two stretches, each of whole blocks. */
  static around(doc: Node, ...edges: number[]): BlockSelection | null {
    const range = doc.resolve(Math.min(...edges)).blockRange(doc.resolve(Math.max(...edges)));
    return range && new BlockSelection(doc.resolve(range.start), doc.resolve(range.end));
  }

  /** Those that a selection touches. */
  static of(selection: Selection): BlockSelection | null {
    const { $from, $to, from, to } = selection;
    const { doc } = $from;
    if (selection instanceof BlockSelection) return selection;
    if (selection instanceof NodeSelection && selection.node.isBlock)
      return BlockSelection.around(doc, from, to);
    const spills = !$from.sameParent($to) && !$to.parentOffset && $to.parent.isTextblock;
    const $last = (spills && Selection.findFrom(doc.resolve($to.before()), -1)?.$from) || $to;
    const edges = [
      $from,
      $last.depth || $last.nodeAfter ? $last : doc.resolve(Selection.atEnd(doc).from),
    ].flatMap(($end) => {
      const block = movableAt($end);
      return block ? [block.position, block.position + block.node.nodeSize] : [];
    });
    return edges.length ? BlockSelection.around(doc, ...edges) : null;
  }

  get blocks(): readonly Node[] {
    return this.$from.parent.children.slice(this.$from.index(), this.$to.index());
  }

  override content(): Slice {
    return this.$from.doc.slice(this.from, this.to);
  }

  override replace(transaction: Transaction, content?: Slice): void {
    if (content?.size) return super.replace(transaction, content);
    const steps = transaction.steps.length;
    transaction.deleteRange(this.from, this.to);
    const $gap = transaction.doc.resolve(transaction.mapping.slice(steps).map(this.from, -1));
    transaction.setSelection(Selection.findFrom($gap, 1, true) ?? Selection.near($gap, -1));
  }

  eq(other: Selection): boolean {
    return other instanceof BlockSelection && other.from === this.from && other.to === this.to;
  }

  map(doc: Node, mapping: Mappable): Selection {
    const [$from, $to] = [doc.resolve(mapping.map(this.from, 1)), doc.resolve(mapping.map(this.to, -1))];
    const whole = $from.pos < $to.pos && $from.sameParent($to) && !$from.parent.inlineContent;
    return whole ? new BlockSelection($from, $to) : TextSelection.between($from, $to);
  }

  toJSON(): object {
    return { type: 'blocks', anchor: this.anchor, head: this.head };
  }
}
