import { GapCursor } from 'prosemirror-gapcursor';
import type { ResolvedPos } from 'prosemirror-model';
import { Selection, TextSelection, type Command, type Transaction } from 'prosemirror-state';
import { addRow, CellSelection, isInTable, selectedRect } from 'prosemirror-tables';
import { areaAt, spansAt, type Area } from '../../core/text/model/merged-cells';
import { nodes } from '../../core/text/model/schema';

// The library's own keys expect paragraphs in a cell, and know nothing of covered cells.

const areaOf = ($inCell: ResolvedPos): Area => areaAt($inCell.node(-2), $inCell.index(-2), $inCell.index(-1));

/** The position before a cell, or before the one that covers it. `$table` is at the start of the table's content. */
export function cellAt($table: ResolvedPos, row: number, column: number): number {
  const { top, left } = areaAt($table.parent, row, column);
  return $table.doc.resolve($table.posAtIndex(top) + 1).posAtIndex(left);
}

/** Puts the caret at the end of a cell, or selects its text. */
export function toCell(
  transaction: Transaction,
  start: number,
  row: number,
  column: number,
  whole = false,
): Transaction {
  const { doc } = transaction;
  const $cell = doc.resolve(cellAt(doc.resolve(start), row, column) + 1);
  return transaction
    .setSelection(TextSelection.create(doc, whole ? $cell.pos : $cell.end(), $cell.end()))
    .scrollIntoView();
}

/** Tab past the last cell adds a row. */
export function toNextCell(direction: -1 | 1): Command {
  return (state, dispatch) => {
    if (!isInTable(state)) return false;
    const rect = selectedRect(state);
    const { table, tableStart, map } = rect;
    for (
      let at = rect.top * map.width + rect.left + direction;
      at >= 0 && at < map.map.length;
      at += direction
    ) {
      const [row, column] = [Math.floor(at / map.width), at % map.width];
      if (!spansAt(table, row, column)) continue;
      dispatch?.(toCell(state.tr, tableStart, row, column, true));
      return true;
    }
    if (direction > 0) dispatch?.(toCell(addRow(state.tr, rect, map.height), tableStart, map.height, 0));
    return true;
  };
}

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
  const { selection } = state;
  if (!isInTable(state) || !(selection instanceof CellSelection || selection.$from.sameParent(selection.$to)))
    return false;
  const rect = selectedRect(state);
  const { table, tableStart, map, left } = rect;
  const { bottom } = areaAt(table, rect.bottom - 1, left);
  const last = table.child(map.height - 1);
  if (rect.bottom === map.height && map.height > 2 && last.children.every(({ content }) => !content.size)) {
    const end = tableStart + table.content.size;
    return leaveTable(state, (transaction) => dispatch?.(transaction.delete(end - last.nodeSize, end)));
  }
  dispatch?.(
    toCell(bottom < map.height ? state.tr : addRow(state.tr, rect, bottom), tableStart, bottom, left),
  );
  return true;
};

/** From a cell's first or last line, up and down stay in the column. With `extend`, cells are selected. */
export function toCellAbove(direction: -1 | 1, extend = false): Command {
  return (state, dispatch, view) => {
    const { selection, doc } = state;
    const { $head, $anchor } = selection;
    const inOneCell =
      selection instanceof TextSelection &&
      $head.parent.type === nodes.table_cell &&
      $head.sameParent($anchor);
    if (!inOneCell || !view?.endOfTextblock(direction < 0 ? 'up' : 'down')) return false;
    const { top, bottom, left } = areaOf($head);
    const [row, start] = [direction < 0 ? top - 1 : bottom, $head.start(-2)];
    if ($head.node(-2).maybeChild(row)) {
      dispatch?.(
        extend
          ? state.tr.setSelection(
              CellSelection.create(doc, $head.before(), cellAt(doc.resolve(start), row, left)),
            )
          : toCell(state.tr, start, row, left),
      );
      return true;
    }
    const $edge = doc.resolve(direction < 0 ? $head.before(-2) : $head.after(-2));
    const next = Selection.findFrom($edge, direction);
    const isGap = !next || next.$head.parent.type === nodes.table_cell;
    if (extend && !next) return false;
    const moved =
      extend && next ? TextSelection.between($anchor, next.$head) : isGap ? new GapCursor($edge) : next;
    dispatch?.(state.tr.setSelection(moved).scrollIntoView());
    return true;
  };
}
