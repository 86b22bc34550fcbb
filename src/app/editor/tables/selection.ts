import { Fragment, Slice, type Node, type ResolvedPos } from 'prosemirror-model';
import { TextSelection, type Selection, type Transaction } from 'prosemirror-state';
import { CellSelection } from 'prosemirror-tables';
import { isCovered } from '../../core/text/model/merged-cells';
import { nodes } from '../../core/text/model/schema';
import { cellAt } from './navigation';

const inCell = ({ parent }: ResolvedPos): boolean => parent.type === nodes.table_cell;

/** Text that runs into a table or out of one. Deleting it empties cells and removes whole rows, so columns stay columns. */
class AcrossTable extends TextSelection {
  override replace(transaction: Transaction, content = Slice.empty): void {
    const { $from, $to, from, to } = this;
    const steps = transaction.steps.length;
    const remove = (start: number, end: number): unknown => start < end && transaction.delete(start, end);
    const clear = (start: number, end: number): void => {
      const cells: [number, number][] = [];
      $from.doc.nodesBetween(start, end, (node, at) => {
        if (node.type === nodes.table_cell)
          cells.unshift([Math.max(start, at + 1), Math.min(end, at + node.nodeSize - 1)]);
      });
      for (const cell of cells) remove(...cell);
    };
    if (inCell($to)) {
      clear($to.start(-1), to);
      remove($to.start(-2), $to.before(-1));
    }
    const [start, end] = [
      inCell($from) ? $from.after(-2) : $from.after(),
      inCell($to) ? $to.before(-2) : $to.before(),
    ];
    if (!inCell($to)) remove($to.start(), to);
    if (start < end && $from.doc.slice(start, end).content.content.some(holdsBlock)) remove(start, end);
    if (inCell($from)) {
      remove($from.after(-1), $from.end(-2));
      clear(from, $from.end(-1));
    } else remove(from, $from.end());
    const caret = TextSelection.near(transaction.doc.resolve(transaction.mapping.slice(steps).map(from, -1)));
    transaction.setSelection(caret);
    if (content.size) caret.replace(transaction, content);
  }

  override replaceWith(transaction: Transaction, node: Node): void {
    this.replace(transaction);
    transaction.selection.replaceWith(transaction, node);
  }

  /** A first row keeps its columns. */
  override content(): Slice {
    const { $from, $to } = this;
    if (!inCell($from)) return super.content();
    const cells = $from
      .node(-1)
      .children.slice(0, $from.index(-1))
      .map((cell) => cell.copy());
    const pad = (content: Fragment, depth: number): Fragment => {
      const first = content.child(0);
      const inner =
        depth < $from.depth - 2 ? pad(first.content, depth + 1) : Fragment.from(cells).append(first.content);
      return content.replaceChild(0, first.copy(inner));
    };
    return new Slice(pad(super.content().content, 0), 0, inCell($to) ? 0 : $to.depth);
  }
}

/** False for what is only the ends of containers. */
function holdsBlock(node: Node): boolean {
  return node.isTextblock || node.isLeaf || node.children.some(holdsBlock);
}

/** What a selection should be instead, if it crosses the edge of a cell or lies in a covered one. */
export function fitted(selection: Selection): Selection | null {
  if (!(selection instanceof TextSelection) || selection instanceof AcrossTable) return null;
  const { $anchor, $head } = selection;
  if ($anchor.sameParent($head)) {
    if (!isCovered($head)) return null;
    const { doc } = $head;
    const cell = cellAt(doc.resolve($head.start(-2)), $head.index(-2), $head.index(-1));
    return TextSelection.create(doc, doc.resolve(cell + 1).end());
  }
  if (inCell($anchor) && inCell($head) && $anchor.start(-2) === $head.start(-2))
    return CellSelection.create($head.doc, $anchor.before(), $head.before());
  return inCell($anchor) || inCell($head) ? new AcrossTable($anchor, $head) : null;
}
