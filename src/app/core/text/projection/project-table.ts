import type { Attrs, Node, NodeType } from 'prosemirror-model';
import { nodes } from '../model/schema';
import type { LeafList } from './leaf-list';
import type { Line } from './lines';
import { inlineNodes } from './project-inline';
import { attributesOf } from './stored-form';
import { BY_POSITION, gridOf } from './table-grid';

export function projectTable(parts: readonly Line[], list: LeafList): Node {
  const { start, end, rows } = gridOf(parts);
  let next = 0;
  const show = (line: Line | undefined, length = 0): void => {
    if (line) while (parts[next++] !== line) list.hide();
    list.show(line, length);
  };
  const attrs = (type: NodeType, line: Line | undefined): Attrs | null =>
    line ? attributesOf(type, line.marker) : null;

  show(start);
  const rowNodes = rows.map((row) => {
    show(row.start);
    const cells = row.cells.map(({ line, end: cellEnd, column }, index) => {
      const model = line ?? rows.find(({ cells }) => cells[index]?.line)?.cells[index]?.line;
      const own = { ...attrs(nodes.table_cell, model), column: column.startsWith(BY_POSITION) ? '' : column };
      const cell = nodes.table_cell.create(own, line?.inline.flatMap(inlineNodes));
      show(line, cell.content.size);
      show(cellEnd);
      return cell;
    });
    show(row.end);
    return nodes.table_row.create(attrs(nodes.table_row, row.start), cells);
  });
  show(end);
  while (next++ < parts.length) list.hide();
  return nodes.table.create(attrs(nodes.table, start), rowNodes);
}
