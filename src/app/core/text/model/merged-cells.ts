import type { Node, ResolvedPos } from 'prosemirror-model';

// Every row keeps all its cells. Those with one `merge` ID are shown as one, the first, but only while the others in
// their rectangle are empty. So a merge never hides what someone typed meanwhile, and it takes in a row that is added.

/** Rows and columns, the last ones not included. */
export interface Area {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

const [ofTables, ofRows] = [new WeakMap<Node, Area[]>(), new WeakMap<Node, boolean>()];

function hasMerge(row: Node): boolean {
  if (!ofRows.has(row))
    ofRows.set(
      row,
      row.children.some(({ attrs }) => attrs['merge']),
    );
  return !!ofRows.get(row);
}

export function mergesOf(table: Node): readonly Area[] {
  const known = ofTables.get(table);
  if (known) return known;
  const areas = new Map<string, Area>();
  table.children.forEach((row, top) => {
    if (!hasMerge(row)) return;
    row.children.forEach(({ attrs: { merge } }, left) => {
      const area = areas.get(merge) ?? { top, left, bottom: 0, right: 0 };
      area.bottom = top + 1;
      area.left = Math.min(area.left, left);
      area.right = Math.max(area.right, left + 1);
      if (merge) areas.set(merge, area);
    });
  });
  const merges: Area[] = [];
  for (const [id, area] of areas) {
    const cells = table.children
      .slice(area.top, area.bottom)
      .flatMap((row) => row.children.slice(area.left, area.right));
    const fits = cells.every(
      ({ attrs, content }, index) => [id, ''].includes(attrs['merge']) && !(index && content.size),
    );
    if (fits && cells.length > 1 && !merges.some((other) => overlap(area, other))) merges.push(area);
  }
  ofTables.set(table, merges);
  return merges;
}

export function overlap(a: Area, b: Area): boolean {
  return a.top < b.bottom && b.top < a.bottom && a.left < b.right && b.left < a.right;
}

/** What is shown as one cell at a place. */
export function areaAt(table: Node, top: number, left: number): Area {
  const own = { top, left, bottom: top + 1, right: left + 1 };
  return mergesOf(table).find((area) => overlap(area, own)) ?? own;
}

/** A cell's `colspan` and `rowspan`, or null for one that is covered. */
export function spansAt(table: Node, row: number, column: number): Record<string, string> | null {
  const { top, left, bottom, right } = areaAt(table, row, column);
  if (top !== row || left !== column) return null;
  return {
    ...(right - left > 1 && { colspan: String(right - left) }),
    ...(bottom - top > 1 && { rowspan: String(bottom - top) }),
  };
}

export function isCovered($position: ResolvedPos): boolean {
  return (
    $position.parent.type.spec['tableRole'] === 'cell' &&
    !spansAt($position.node(-2), $position.index(-2), $position.index(-1))
  );
}
