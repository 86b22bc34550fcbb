import type { Marker } from './tokens';

// A table is stored in the flat text as nested brackets, one marker for each opening and each closing:
//
//   table ( table_row ( table_cell TEXT cell_end )* row_end )* table_end
//
// With closings, no two kinds of edit insert at the same spot: typing, a new cell and a new row each have a
// place of their own. And text typed into a row or a table that someone else deletes stays in the text.

export const TABLE = 'table';
export const ROW = 'table_row';
export const CELL = 'table_cell';
export const CELL_END = 'cell_end';
export const ROW_END = 'row_end';
export const TABLE_END = 'table_end';

export const CLOSING: Readonly<Record<string, string>> = {
  [TABLE]: TABLE_END,
  [ROW]: ROW_END,
  [CELL]: CELL_END,
};

const PARTS = new Set([TABLE, ROW, CELL, CELL_END, ROW_END, TABLE_END]);

export function isTablePart({ type }: Marker): boolean {
  return PARTS.has(type);
}

/** One distinct ID for each column, given the cells' IDs row by row. A column keeps the ID that most cells have. */
export function columnIds(rows: readonly (readonly string[])[], fresh: () => string): string[] {
  const ids: string[] = [];
  for (let index = 0; rows.some((row) => index < row.length); index++) {
    const votes = new Map<string, number>();
    for (const id of rows.map((row) => row[index]))
      if (id && !ids.includes(id)) votes.set(id, (votes.get(id) ?? 0) + 1);
    ids.push([...votes].sort((a, b) => b[1] - a[1])[0]?.[0] ?? fresh());
  }
  return ids;
}
