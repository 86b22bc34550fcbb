import type { Node } from 'prosemirror-model';
import { nodes } from '../text/model/schema';
import { asLines } from './block-builder';
import { attribute, find, isElement, style, type HtmlElement } from './element';

/** A merged cell becomes this many at most, however many it claims to span. */
const MAX_SPAN = 50;

const childrenOf = (element: HtmlElement, tags: RegExp): HtmlElement[] =>
  element.childNodes.filter(isElement).filter(({ tagName }) => tags.test(tagName));

export function tableOf(
  rows: readonly (readonly (readonly Node[] | undefined)[])[],
  aligns: readonly unknown[] = [],
): Node {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 1);
  const cells = (row: (typeof rows)[number]): Node[] =>
    Array.from({ length: width }, (_, index) =>
      nodes.table_cell.create({ column: `c${index}`, align: aligns[index] ?? null }, row[index]),
    );
  return nodes.table.create(
    null,
    rows.map((row) => nodes.table_row.create(null, cells(row))),
  );
}

/** Null for a table that only lays out a page: one cell, or other tables inside it. */
export function readTable(table: HtmlElement, blocksIn: (cell: HtmlElement) => Node[]): Node | null {
  const rows = childrenOf(table, /^t(head|body|foot)$/)
    .flatMap((group) => childrenOf(group, /^tr$/))
    .map((row) => childrenOf(row, /^t[hd]$/))
    .filter((row) => row.length);
  if (rows.flat().length < 2 || find(table, ({ tagName }) => tagName === 'table')) return null;

  const grid = rows.map((): (Node[] | undefined)[] => []);
  const aligns: unknown[] = [];
  rows.forEach((cells, y) => {
    let x = 0;
    for (const cell of cells) {
      while (grid[y]?.[x]) x++;
      const [across, down] = ['colspan', 'rowspan'].map((name) =>
        Math.min(MAX_SPAN, Math.max(1, Number(attribute(cell, name)) || 1)),
      );
      for (const row of grid.slice(y, y + (down ?? 1))) {
        for (let step = 0; step < (across ?? 1); step++) row[x + step] ??= [];
      }
      grid[y]?.splice(x, 1, asLines(blocksIn(cell)));
      if (!y) aligns[x] = /^(center|right)$/.exec(attribute(cell, 'align') ?? style(cell, 'text-align'))?.[0];
    }
  });
  return tableOf(grid, aligns);
}
