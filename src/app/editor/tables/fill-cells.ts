import type { Attrs, Node } from 'prosemirror-model';
import type { EditorState, Transaction } from 'prosemirror-state';
import { CellSelection, selectedRect } from 'prosemirror-tables';
import { nodes } from '../../core/text/model/schema';
import { newColumnId } from '../../core/text/model/tidy-tables';
import { toCell } from './navigation';

/**
 * Pastes a table's cells from the first selected cell on, and adds the rows and columns that they need. One cell
 * fills all that are selected. The cells that were there stay, so a peer's typing in them does.
 */
export function fillCells(state: EditorState, pasted: Node): Transaction {
  const { table, tableStart, top, left, bottom, right } = selectedRect(state);
  const widest = pasted.children.reduce((most, { childCount }) => Math.max(most, childCount), 0);
  const single = pasted.childCount * widest === 1;
  const [height, width] = single ? [bottom - top, right - left] : [pasted.childCount, widest];
  const sourceAt = (row: number, column: number): Node | null | undefined =>
    row < top || column < left || row >= top + height || column >= left + width
      ? null
      : pasted.child(single ? 0 : row - top).maybeChild(single ? 0 : column - left);
  const suffix = newColumnId();
  const lookOf = ({ attrs: { colour, merge } }: Node): Attrs => ({
    colour,
    merge: merge && !single ? `${merge}`.slice(-8) + suffix : '',
  });
  const columns = Array.from({ length: Math.max(table.child(0).childCount, left + width) }, (_, index) => {
    const { column = newColumnId(), align = null } = table.child(0).maybeChild(index)?.attrs ?? {};
    return { column, align } as Attrs;
  });
  const newCells = (row: number, from: number): Node[] =>
    columns.slice(from).map((attrs, index) => {
      const source = sourceAt(row, from + index);
      return nodes.table_cell.create({ ...attrs, ...(source && lookOf(source)) }, source?.content);
    });

  const transaction = state.tr;
  let end = tableStart + table.content.size;
  const added = Array.from({ length: Math.max(0, top + height - table.childCount) }, (_, index) =>
    nodes.table_row.create(null, newCells(table.childCount + index, 0)),
  );
  transaction.insert(end, added);
  for (const [row, cells] of [...table.children.entries()].reverse()) {
    transaction.insert(--end, newCells(row, cells.childCount));
    for (const [column, cell] of [...cells.children.entries()].reverse()) {
      const [start, source] = [end - cell.nodeSize, sourceAt(row, column)];
      if (source) transaction.replaceWith(start + 1, end - 1, source.content);
      for (const [name, value] of Object.entries(source ? lookOf(source) : {}))
        if (value && value !== cell.attrs[name]) transaction.setNodeAttribute(start, name, value);
      end = start;
    }
    end--;
  }
  if (height * width === 1) return toCell(transaction, tableStart, top, left);
  const [first, last] = [0, 1].map((far) =>
    toCell(
      transaction,
      tableStart,
      top + far * (height - 1),
      left + far * (width - 1),
    ).selection.$from.before(),
  );
  return transaction.setSelection(CellSelection.create(transaction.doc, first as number, last));
}
