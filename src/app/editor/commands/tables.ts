import type { Node } from 'prosemirror-model';
import { TextSelection, type Command, type EditorState } from 'prosemirror-state';
import { addRow, goToNextCell, isInTable, selectedRect, TableMap } from 'prosemirror-tables';
import { nodes, schema } from '../../core/text/model/schema';

/** Puts a table in place of an empty line or after the caret, with the caret in its first empty cell. */
export function insertTable(header: readonly string[], bodyRows: number): Command {
  return (state, dispatch) => {
    if (isInTable(state)) return false;
    const row = (texts: readonly string[]): Node =>
      nodes.table_row.create(
        null,
        texts.map((text, index) =>
          nodes.table_cell.create({ column: `c${index}` }, text ? schema.text(text) : null),
        ),
      );
    const table = nodes.table.create(null, [
      row(header),
      ...Array.from({ length: bodyRows }, () => row(header.map(() => ''))),
    ]);
    const { $from } = state.selection;
    const blank = $from.parent.isTextblock && !$from.parent.content.size;
    const start = blank ? $from.before() : $from.depth ? $from.after() : $from.pos;
    const transaction = state.tr.insert(start, table);
    const caret = start + 3 + (header.some(Boolean) ? table.child(0).nodeSize : 0);
    dispatch?.(transaction.setSelection(TextSelection.create(transaction.doc, caret)).scrollIntoView());
    return true;
  };
}

/** Moves to a cell of the next row, which is added if there is none. */
function toNextRow(sameColumn: boolean): Command {
  return (state, dispatch) => {
    if (!isInTable(state)) return false;
    const rect = selectedRect(state);
    const transaction = rect.bottom === rect.map.height ? addRow(state.tr, rect, rect.bottom) : state.tr;
    const table = transaction.doc.nodeAt(rect.tableStart - 1) ?? rect.table;
    const cell =
      rect.tableStart + TableMap.get(table).positionAt(rect.bottom, sameColumn ? rect.left : 0, table);
    dispatch?.(
      transaction
        .setSelection(
          TextSelection.near(
            transaction.doc.resolve(cell + (transaction.doc.nodeAt(cell)?.nodeSize ?? 2) - 1),
          ),
        )
        .scrollIntoView(),
    );
    return true;
  };
}

export const nextCell: Command = (state, dispatch) =>
  goToNextCell(1)(state, dispatch) || toNextRow(false)(state, dispatch);

export const leaveTable: Command = (state, dispatch) => {
  if (!isInTable(state)) return false;
  const { table, tableStart } = selectedRect(state);
  const end = tableStart - 1 + table.nodeSize;
  const next = state.doc.nodeAt(end);
  const transaction =
    next?.type === nodes.paragraph && !next.content.size
      ? state.tr
      : state.tr.insert(end, nodes.paragraph.create());
  dispatch?.(transaction.setSelection(TextSelection.create(transaction.doc, end + 1)).scrollIntoView());
  return true;
};

/** Enter goes down a cell. In an empty last row it leaves the table, as it leaves a list. */
export const enterInTable: Command = (state, dispatch) => {
  if (!isInTable(state)) return false;
  const { table, tableStart, bottom, map } = selectedRect(state);
  const last = table.child(map.height - 1);
  if (bottom < map.height || map.height < 3 || last.children.some(({ content }) => content.size))
    return toNextRow(true)(state, dispatch);
  const end = tableStart + table.content.size;
  return leaveTable(state, (transaction) => dispatch?.(transaction.delete(end - last.nodeSize, end)));
};

export function alignColumns(align: string): Command {
  return (state, dispatch) => {
    if (!isInTable(state)) return false;
    const { map, tableStart, left, right } = selectedRect(state);
    const transaction = state.tr;
    const value = isAligned(align)(state) ? null : align;
    for (const cell of map.cellsInRect({ left, right, top: 0, bottom: map.height }))
      transaction.setNodeAttribute(tableStart + cell, 'align', value);
    dispatch?.(transaction);
    return true;
  };
}

export function isAligned(align: string): (state: EditorState) => boolean {
  return (state) =>
    isInTable(state) &&
    selectedRect(state).table.child(0).child(selectedRect(state).left).attrs['align'] === align;
}
