import { CELL, CELL_END, ROW, ROW_END, TABLE, TABLE_END } from '../flat/table-parts';
import type { Line } from './lines';

export interface GridCell {
  /** Absent where the row has nothing stored for this column. */
  readonly line?: Line;
  end?: Line;
  column: string;
}

export interface GridRow {
  readonly start?: Line;
  end?: Line;
  cells: GridCell[];
}

/** A rectangle of at least one cell. Lines that it does not name are empty leftovers, and are not shown. */
export interface Grid {
  readonly start?: Line;
  readonly end?: Line;
  readonly rows: readonly GridRow[];
}

/** Cells with no stored column ID go by their position, under a key that starts with this. */
export const BY_POSITION = '#';

/** Lays out any run of table parts. Cells keep their stored order, and are aligned by their column IDs. */
export function gridOf(parts: readonly Line[]): Grid {
  // A row with no start is what is left of a deleted row. It comes back only if someone typed in it.
  const rows = rowsOf(parts).filter(({ start, cells }) => cells.some((cell) => start || hasText(cell)));
  if (!rows.length) rows.push({ cells: [{ column: BY_POSITION }] });
  const columns: string[] = [];
  for (const row of rows.toSorted((a, b) => b.cells.length - a.cells.length)) fitColumns(row.cells, columns);
  const shown = columns.filter((column) => !isLeftOver(column, rows));
  for (const row of rows) {
    const stored = new Map(row.cells.map((cell) => [cell.column, cell]));
    row.cells = shown.map((column) => stored.get(column) ?? { column });
  }
  const find = (type: string): Line | undefined => parts.find(({ marker }) => marker.type === type);
  return { start: find(TABLE), end: find(TABLE_END), rows };
}

/** What is left of a deleted column in the rows that were added meanwhile. A new column would be in the header. */
function isLeftOver(column: string, rows: readonly GridRow[]): boolean {
  const cells = rows.map((row) => row.cells.find((cell) => cell.column === column));
  const stored = cells.filter((cell) => !!cell);
  return !cells[0] && stored.length * 2 <= rows.length && !stored.some(hasText);
}

function hasText({ line }: GridCell): boolean {
  return !!line?.inline.length;
}

function rowsOf(parts: readonly Line[]): GridRow[] {
  const rows: GridRow[] = [];
  for (const line of parts) {
    const { type, attrs } = line.marker;
    let row = rows.at(-1)?.end ? undefined : rows.at(-1);
    const last = row?.cells.at(-1);
    if (type === ROW) rows.push({ start: line, cells: [] });
    else if (type === ROW_END && row) row.end = line;
    else if (type === CELL_END && last) last.end ??= line;
    else if (type === CELL || !line.head) {
      const id = typeof attrs['column'] === 'string' ? attrs['column'] : '';
      if (!row || (!row.start && (!id || last?.column === id))) rows.push((row = { cells: [] }));
      addCell(row, {
        line,
        column: id || (line.head ? BY_POSITION + row.cells.length : row.start ? 'stray' : ''),
      });
    }
  }
  return rows;
}

/** Two people may both supply a cell that was missing. An empty twin gives way. */
function addCell({ cells }: GridRow, cell: GridCell): void {
  const twin = cells.at(-1)?.column === cell.column ? cells.at(-1) : undefined;
  if (twin && !hasText(cell)) return;
  if (twin && !hasText(twin)) cells.pop();
  cells.push(cell);
}

/** Adds to `columns` those that a row needs. A cell that is out of order gets a column of its own. */
function fitColumns(cells: readonly GridCell[], columns: string[]): void {
  let next = 0;
  for (const cell of cells) {
    cell.column ||= columns[next] ?? 'stray';
    let found = columns.indexOf(cell.column);
    while (found >= 0 && found < next) found = columns.indexOf((cell.column += '+'));
    if (found < 0) columns.splice((found = next), 0, cell.column);
    next = found + 1;
  }
}
