import type { Node } from 'prosemirror-model';
import type { Transform } from 'prosemirror-transform';
import { randomId } from '../../bytes/ids';
import { columnIds } from '../flat/table-parts';
import { nodes } from './schema';

export function newColumnId(): string {
  return randomId().slice(0, 8);
}

/** Makes the tables in a range rectangular, with one ID and one alignment down each column. */
export function tidyTables(transform: Transform, from: number, to: number): void {
  const tables: [Node, number][] = [];
  transform.doc.nodesBetween(from, to, (node, position) => {
    if (node.type === nodes.table) tables.unshift([node, position]);
    return node.type !== nodes.table && !node.isTextblock;
  });
  for (const [table, position] of tables) {
    const rows = table.children;
    const ids = columnIds(
      rows.map((row) => row.children.map((cell) => String(cell.attrs['column']))),
      newColumnId,
    );
    const wanted = ids.map((column, index) => {
      const model = rows.map((row) => row.maybeChild(index)).find((cell) => cell?.attrs['column'] === column);
      return { column, align: (model ?? rows[0]?.maybeChild(index))?.attrs['align'] ?? null };
    });
    let end = position + table.nodeSize - 1;
    for (const row of rows.toReversed()) {
      const start = end - row.nodeSize;
      const missing = wanted.slice(row.childCount).map((attrs) => nodes.table_cell.create(attrs));
      if (missing.length) transform.insert(end - 1, missing);
      row.forEach((cell, offset, index) => {
        if (cell.attrs['column'] !== ids[index])
          transform.setNodeMarkup(start + 1 + offset, null, { ...cell.attrs, ...wanted[index] });
      });
      end = start;
    }
  }
}
