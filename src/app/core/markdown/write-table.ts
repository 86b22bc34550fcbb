import type { Node } from 'prosemirror-model';
import { writeCell } from '../html/cell-lists';
import type { Definitions } from './definitions';
import { writeInline } from './write-inline';

/** Wider tables are not padded: their lines would wrap, and nothing would line up anyway. */
const PADDED_WIDTH = 120;

export function writeTable(table: Node, definitions: Definitions): string {
  const rows = table.children.map((row) =>
    row.children.map((cell) => writeCell(cell, (children) => writeInline({ children }, 'cell', definitions))),
  );
  const header = table.child(0).children;
  const longest = header.map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 3),
  );
  const padded = longest.reduce((sum, width) => sum + width + 3, 1) <= PADDED_WIDTH;
  const line = (cells: readonly string[], surplus?: string): string => {
    const shown = cells.map((cell, column) => cell.padEnd(padded ? (longest[column] ?? 0) : 0));
    return `| ${[...shown, ...(surplus ? [surplus] : [])].join(' | ')} |`;
  };
  const rule = header.map(({ attrs: { align } }, column) => {
    const dashes = '-'.repeat((padded ? (longest[column] ?? 0) : 3) - 2);
    return (
      (align === 'left' || align === 'center' ? ':' : '-') +
      dashes +
      (align === 'right' || align === 'center' ? ':' : '-')
    );
  });
  const lines = rows.map((row, index) => line(row, index ? table.child(index).attrs['surplus'] : ''));
  return lines.toSpliced(1, 0, line(rule)).join('\n');
}
