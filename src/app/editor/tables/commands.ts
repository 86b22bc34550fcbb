import { Fragment, type Node } from 'prosemirror-model';
import type { Command, EditorState, Transaction } from 'prosemirror-state';
import * as tables from 'prosemirror-tables';
import { isInTable, selectedRect, type TableRect } from 'prosemirror-tables';
import { joinLines } from '../../core/html/cell-lists';
import { mergesOf, overlap } from '../../core/text/model/merged-cells';
import { nodes } from '../../core/text/model/schema';
import { newColumnId } from '../../core/text/model/tidy-tables';
import { toCell } from './navigation';
import { orderOf } from './sorting';

/** Puts a table in place of an empty line or after the caret, with the caret in its first empty cell. */
export function insertTable(header: readonly Fragment[], bodyRows: number): Command {
  return (state, dispatch) => {
    if (isInTable(state)) return false;
    const row = (contents: readonly Fragment[]): Node =>
      nodes.table_row.create(
        null,
        contents.map((content, index) => nodes.table_cell.create({ column: `c${index}` }, content)),
      );
    const table = nodes.table.create(null, [
      row(header),
      ...Array.from({ length: bodyRows }, () => row(header.map(() => Fragment.empty))),
    ]);
    const { $from } = state.selection;
    const blank = $from.parent.isTextblock && !$from.parent.content.size;
    const start = blank ? $from.before() : $from.depth ? $from.after() : $from.pos;
    dispatch?.(toCell(state.tr.insert(start, table), start + 1, Number(header.some(({ size }) => size)), 0));
    return true;
  };
}

/** The selected cells, and all of each merge that they touch. */
function selectedArea(state: EditorState): TableRect {
  const rect = selectedRect(state);
  for (let grown = true; grown;) {
    const before = JSON.stringify([rect.top, rect.left, rect.bottom, rect.right]);
    for (const merge of mergesOf(rect.table).filter((each) => overlap(each, rect))) {
      for (const side of ['top', 'left'] as const) rect[side] = Math.min(rect[side], merge[side]);
      for (const side of ['bottom', 'right'] as const) rect[side] = Math.max(rect[side], merge[side]);
    }
    grown = before !== JSON.stringify([rect.top, rect.left, rect.bottom, rect.right]);
  }
  return rect;
}

function withArea(change: (transaction: Transaction, area: TableRect) => Transaction | false): Command {
  return (state, dispatch) => {
    const transaction = isInTable(state) && change(state.tr, selectedArea(state));
    if (transaction) dispatch?.(transaction);
    return !!transaction;
  };
}

function setOnCells(transaction: Transaction, area: TableRect, name: string, value: string): Transaction {
  for (const cell of area.map.cellsInRect(area))
    transaction.setNodeAttribute(area.tableStart + cell, name, value);
  return transaction;
}

const isOneMerge = ({ table, top, left, bottom, right }: TableRect): boolean =>
  mergesOf(table).some(
    (each) => each.top === top && each.left === left && each.bottom === bottom && each.right === right,
  );

export const addRow = (below: boolean): Command =>
  withArea((transaction, area) => tables.addRow(transaction, area, below ? area.bottom : area.top));

export const addColumn = (after: boolean): Command =>
  withArea((transaction, area) => tables.addColumn(transaction, area, after ? area.right : area.left));

export const colourCells = (colour: string): Command =>
  withArea((transaction, area) => setOnCells(transaction, area, 'colour', colour));

/** The text of the others becomes further lines of the first. */
export const mergeCells = withArea((transaction, area) => {
  const { map, table, tableStart, top, left } = area;
  const [first = 0, ...others] = map.cellsInRect(area);
  if (!others.length || isOneMerge(area)) return false;
  const contentAt = (cell: number): Fragment => table.nodeAt(cell)?.content ?? Fragment.empty;
  const lines = others.map((cell) => contentAt(cell).content).filter((line) => line.length);
  setOnCells(transaction, area, 'merge', newColumnId());
  for (const cell of others.toReversed())
    transaction.delete(tableStart + cell + 1, tableStart + cell + 1 + contentAt(cell).size);
  const { size } = contentAt(first);
  transaction.insert(tableStart + first + 1 + size, joinLines(size ? [[], ...lines] : lines));
  return toCell(transaction, tableStart, top, left);
});

export const splitCells = withArea(
  (transaction, area) =>
    mergesOf(area.table).some((merge) => overlap(merge, area)) && setOnCells(transaction, area, 'merge', ''),
);

/** Keeps the caret, or the selected cells, with what has moved. */
function follow(transaction: Transaction, area: TableRect, down: number, across: number): Transaction {
  const { tableStart, top, left, bottom, right } = area;
  toCell(transaction, tableStart, top + down, left + across);
  if (isOneMerge(area) || (bottom - top === 1 && right - left === 1)) return transaction;
  const first = transaction.selection.$from.before();
  const last = toCell(
    transaction,
    tableStart,
    bottom - 1 + down,
    right - 1 + across,
  ).selection.$from.before();
  return transaction.setSelection(tables.CellSelection.create(transaction.doc, first, last));
}

const SIDES = { rows: ['top', 'bottom'], columns: ['left', 'right'] } as const;
type Lines = keyof typeof SIDES;

/** The nearest edge between rows or columns, from one on, that no merge lies across. */
function clearEdge(table: Node, lines: Lines, edge: number, direction: -1 | 1): number {
  const [start, end] = SIDES[lines];
  while (mergesOf(table).some((merge) => merge[start] < edge && edge < merge[end])) edge += direction;
  return edge;
}

/** Rows or columns that are merged move as one, and are passed as one. */
export const moveLines = (lines: Lines, direction: -1 | 1): Command =>
  withArea((transaction, area) => {
    const [{ table, tableStart, map }, [start, end]] = [area, SIDES[lines]];
    const [from, to] = [clearEdge(table, lines, area[start], -1), clearEdge(table, lines, area[end], 1)];
    const near = direction < 0 ? from : to;
    const far = clearEdge(table, lines, near + direction, direction);
    if (far < 0 || far > (lines === 'rows' ? map.height : map.width)) return false;
    const shift = (parent: number): void => {
      const $parent = transaction.doc.resolve(parent);
      const [first, middle, last] = direction < 0 ? [far, from, to] : [from, to, far];
      const { children } = $parent.parent;
      transaction.replaceWith($parent.posAtIndex(first), $parent.posAtIndex(last), [
        ...children.slice(middle, last),
        ...children.slice(first, middle),
      ]);
    };
    if (lines === 'rows') shift(tableStart);
    else table.forEach((_row, offset) => shift(tableStart + offset + 1));
    return lines === 'rows'
      ? follow(transaction, area, far - near, 0)
      : follow(transaction, area, 0, far - near);
  });

/** A merged cell that reaches beyond them keeps its text. */
export const deleteLines =
  (lines: Lines): Command =>
  (state, dispatch) => {
    const remove = lines === 'rows' ? tables.deleteRow : tables.deleteColumn;
    if (!dispatch || !isInTable(state)) return remove(state);
    const [rect, [start, end]] = [selectedRect(state), SIDES[lines]];
    const { table, tableStart, map } = rect;
    return remove(state, (transaction) => {
      for (const merge of mergesOf(table)) {
        if (merge[start] < rect[start] || merge[start] >= rect[end] || merge[end] <= rect[end]) continue;
        const heir = { ...merge, [start]: rect[end] };
        const position = transaction.mapping.map(tableStart + map.positionAt(heir.top, heir.left, table) + 1);
        transaction.insert(position, table.child(merge.top).child(merge.left).content);
      }
      dispatch(transaction);
    });
  };

/** By the column at the caret. The header stays, empty cells come last, and rows that are merged stay together. */
export const sortRows = (direction: -1 | 1): Command =>
  withArea((transaction, { table, tableStart, left }) => {
    const groups: Node[][] = [];
    table.children.forEach((row, index) => {
      if (clearEdge(table, 'rows', index, 1) > index) groups.at(-1)?.push(row);
      else groups.push([row]);
    });
    const [header = [], ...body] = groups;
    if (body.length < 2) return false;
    const order = orderOf(
      body.map(([row]) => row?.child(left).textContent.trim() ?? ''),
      direction,
    );
    if (order.every((old, index) => old === index)) return transaction;
    const start = tableStart + Fragment.from(header).size;
    transaction.replaceWith(
      start,
      tableStart + table.content.size,
      order.flatMap((old) => body[old] ?? []),
    );
    return toCell(transaction, tableStart, 0, left);
  });

export function alignColumns(align: string): Command {
  return (state, dispatch) => {
    if (!isInTable(state)) return false;
    const { map, tableStart, left, right } = selectedArea(state);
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
