import type { Attrs, Node } from 'prosemirror-model';
import { nodes } from '../text/model/schema';
import { asLines } from './block-builder';
import { alignmentOf, attribute, find, isElement, type HtmlElement } from './element';
import { fillOf } from './read-colours';

/** A merged cell covers this many columns at most, however many it claims to. */
const MAX_SPAN = 50;

const childrenOf = (element: HtmlElement, tags: RegExp): HtmlElement[] =>
  element.childNodes.filter(isElement).filter(({ tagName }) => tags.test(tagName));

export function tableOf(
  rows: readonly (readonly (readonly Node[] | undefined)[])[],
  aligns: readonly unknown[] = [],
  looks: readonly (readonly (Attrs | undefined)[])[] = [],
): Node {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 1);
  const cells = (row: (typeof rows)[number], y: number): Node[] =>
    Array.from({ length: width }, (_, index) =>
      nodes.table_cell.create(
        { column: `c${index}`, align: aligns[index] ?? null, ...looks[y]?.[index] },
        row[index],
      ),
    );
  return nodes.table.create(
    null,
    rows.map((row, y) => nodes.table_row.create(null, cells(row, y))),
  );
}

/** Null for a table that only lays out a page: other tables inside it, or fewer cells than `fewest`. */
export function readTable(
  table: HtmlElement,
  blocksIn: (cell: HtmlElement) => Node[],
  fewest = 2,
): Node | null {
  const all = childrenOf(table, /^t(head|body|foot)$/)
    .flatMap((group) => childrenOf(group, /^tr$/))
    .map((row) => childrenOf(row, /^t[hd]$/));
  if (all.flat().length < fewest || find(table, ({ tagName }) => tagName === 'table')) return null;

  const grid = all.map((): (Node[] | undefined)[] => []);
  const looks = all.map((): Attrs[] => []);
  const aligns: unknown[] = [];
  all.forEach((cells, y) => {
    let x = 0;
    for (const cell of cells) {
      while (grid[y]?.[x]) x++;
      const [across = 1, down = 1] = ['colspan', 'rowspan'].map((name) =>
        Math.max(1, parseInt(attribute(cell, name) ?? '') || 1),
      );
      const look = { colour: fillOf(cell), merge: across * down > 1 ? `m${y}.${x}` : '' };
      grid.slice(y, y + down).forEach((row, below) => {
        for (let at = x; at < x + Math.min(MAX_SPAN, across); at++) {
          row[at] ??= [];
          (looks[y + below] as Attrs[])[at] ??= look;
        }
      });
      grid[y]?.splice(x, 1, asLines(blocksIn(cell)));
      if (across === 1 && !(x in aligns)) aligns[x] = /^(center|right)$/.exec(alignmentOf(cell) ?? '')?.[0];
    }
  });
  const hasCells = (_row: unknown, y: number): boolean => !!grid[y]?.length;
  return tableOf(grid.filter(hasCells), aligns, looks.filter(hasCells));
}
