import type * as Y from 'yjs';
import { slotFor, stake } from '../text/flat/claims';
import { Cursor } from '../text/flat/cursor';
import { shownBeside } from '../text/flat/order';
import { nameOf } from '../text/flat/ranges';
import { claimsOf } from '../text/flat/records';
import { readTokens, type StoredMarkerToken } from '../text/flat/stored-text';
import { CELL, CELL_END, ROW, ROW_END, TABLE_END } from '../text/flat/table-parts';
import { lengthOf } from '../text/flat/tokens';
import { movesInto, writeMove } from '../text/flat/write-move';

/** A new row and a new column leave a cell that nobody stored. Two people who both fill it have typed in one cell. */
export function joinTwinCells(transaction: Y.Transaction, markers: readonly StoredMarkerToken[]): void {
  markers.forEach(({ marker, item }, index) => {
    const [twin, end] = [markers[index - 2]?.marker, markers[index - 1]];
    const column = marker.type === CELL && marker.attrs['column'];
    if (!column || twin?.type !== CELL || twin.attrs['column'] !== column || end?.marker.type !== CELL_END)
      return;
    if (shownBeside(item, 'left') === end.item) for (const each of [end.item, item]) each.delete(transaction);
  });
}

/** `edges` are the offsets of its cells, and then of its end. */
interface Row {
  readonly id: Y.ID;
  readonly columns: unknown[];
  readonly edges: number[];
}

function tablesIn(text: Y.Text): Row[][] {
  const tables: Row[][] = [[]];
  let [row, offset] = [null as Row | null, 0];
  for (const token of readTokens(text)) {
    const { type, attrs } = token.kind === 'marker' ? token.marker : { type: '', attrs: null };
    if (token.kind === 'marker' && type === ROW) row = { id: token.item.id, columns: [], edges: [] };
    if (type === CELL) row?.columns.push(attrs?.['column']);
    if (type === CELL || type === ROW_END) row?.edges.push(offset);
    if (type === ROW_END && row) tables.at(-1)?.push(row);
    if (type === ROW_END) row = null;
    if (type === TABLE_END) tables.push([]);
    offset += lengthOf(token);
  }
  return tables;
}

/** A row that was added while a column was moved has its cells in the old order. It takes that of most rows. */
export function orderCells(transaction: Y.Transaction, text: Y.Text): void {
  for (const rows of tablesIn(text)) {
    const votes = new Map<string, number>();
    const votesFor = ({ columns }: Row): number => votes.get(columns.join()) ?? 0;
    for (const row of rows) votes.set(row.columns.join(), votesFor(row) + 1);
    const model = rows.toSorted((a, b) => votesFor(b) - votesFor(a))[0]?.columns ?? [];
    for (const { id, columns, edges } of votes.size > 1 ? rows : []) {
      const order = model.map((column) => columns.indexOf(column)).filter((index) => index >= 0);
      if (order.length !== columns.length || new Set(order).size < order.length) continue;
      const [moves, slot] = [movesInto(order, edges, 2), slotFor('order', nameOf(id), `${columns} ${model}`)];
      // Only once, so that two devices cannot undo each other's work for ever.
      if (!moves.length || claimsOf(transaction.doc, slot).length) continue;
      for (const move of moves) writeMove(new Cursor(transaction, text), move);
      stake(transaction.doc, slot, { items: [] });
    }
  }
}
