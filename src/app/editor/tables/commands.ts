import { Fragment, type Node } from 'prosemirror-model';
import type { Command, EditorState, Transaction } from 'prosemirror-state';
import * as tables from 'prosemirror-tables';
import { isInTable, selectedRect, type TableRect } from 'prosemirror-tables';
import { joinLines } from '../../core/html/cell-lists';
import { mergesOf, overlap } from '../../core/text/model/merged-cells';
import { nodes } from '../../core/text/model/schema';
import { newColumnId } from '../../core/text/model/tidy-tables';
import { toCell } from './navigation';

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
export function selectedArea(state: EditorState): TableRect {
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

/** Moves some children of the node whose content begins at `start` by one place. */
function shift(transaction: Transaction, start: number, from: number, to: number, direction: -1 | 1): void {
  const $start = transaction.doc.resolve(start);
  const target = $start.posAtIndex(direction < 0 ? from - 1 : to + 1);
  const [begin, end] = [$start.posAtIndex(from), $start.posAtIndex(to)];
  transaction
    .delete(begin, end)
    .insert(direction < 0 ? target : target - (end - begin), $start.parent.children.slice(from, to));
}

export const moveRows = (direction: -1 | 1): Command =>
  withArea((transaction, area) => {
    const { top, bottom, map, tableStart } = area;
    if (direction < 0 ? !top : bottom === map.height) return false;
    shift(transaction, tableStart, top, bottom, direction);
    return follow(transaction, area, direction, 0);
  });

export const moveColumns = (direction: -1 | 1): Command =>
  withArea((transaction, area) => {
    const { left, right, map, table, tableStart } = area;
    if (direction < 0 ? !left : right === map.width) return false;
    table.forEach((_row, offset) => shift(transaction, tableStart + offset + 1, left, right, direction));
    return follow(transaction, area, 0, direction);
  });

/** Amounts such as `-1,200.50`, `3,5` or `$4` by their value. */
function amountIn(text: string): number {
  const [, sign, digits] = /^([-−]?)[^\p{L}\d\s-]?\s?(\d[\d.,]*)\s?[^\d\s]{0,3}$/u.exec(text) ?? [];
  const plain = /,\d{1,2}$/.test(digits ?? '')
    ? digits?.replaceAll('.', '').replace(',', '.')
    : digits?.replaceAll(',', '');
  return Number(plain) * (sign ? -1 : 1);
}

/** By the column at the caret. The header stays, empty cells come last, and rows that are merged stay together. */
export const sortRows = (direction: -1 | 1): Command =>
  withArea((transaction, { table, tableStart, left }) => {
    const groups: Node[][] = [];
    table.children.forEach((row, index) => {
      if (mergesOf(table).some(({ top, bottom }) => top < index && index < bottom)) groups.at(-1)?.push(row);
      else groups.push([row]);
    });
    const [header = [], ...body] = groups;
    if (body.length < 2) return false;
    const { compare } = new Intl.Collator(undefined, { numeric: true });
    const keyed = body.map((rows) => {
      const cell = (rows[0] as Node).child(left);
      const text = cell.textBetween(0, cell.content.size).trim();
      return { rows, text, amount: amountIn(text) };
    });
    const sorted = keyed.toSorted(
      (a, b) =>
        Number(!a.text) - Number(!b.text) ||
        Number(isNaN(a.amount)) - Number(isNaN(b.amount)) ||
        direction * (a.amount - b.amount || compare(a.text, b.text)),
    );
    if (sorted.every((each, index) => each === keyed[index])) return transaction;
    const start = tableStart + Fragment.from(header).size;
    transaction.replaceWith(
      start,
      tableStart + table.content.size,
      sorted.flatMap(({ rows }) => rows),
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
