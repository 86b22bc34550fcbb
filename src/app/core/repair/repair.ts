import type * as Y from 'yjs';
import { shownBeside } from '../text/flat/order';
import { readTokens, type StoredMarkerToken } from '../text/flat/stored-text';
import { CELL, CELL_END } from '../text/flat/table-parts';
import { carryOver } from './carry-over';
import { renumberFootnotes } from './footnotes';
import { mendHoles, suppliedMarkers } from './holes';
import { joinFrontMatter, partProperties } from './property-lines';
import { settleRivals } from './rivals';

/**
 * Mends what a merge has left that nobody meant. Any editor's device may do it, at any time: it deletes the same items as
 * any other would, and what it inserts is claimed, so that the next repair leaves one of two. True if a value has lost.
 */
export function repair(transaction: Y.Transaction, texts: readonly Y.Text[]): boolean {
  const lost = settleRivals(transaction);
  carryOver(transaction, suppliedMarkers(transaction));
  mendHoles(transaction);
  for (const text of texts) {
    const markers = [...readTokens(text)].filter((token) => token.kind === 'marker');
    joinFrontMatter(transaction, markers);
    joinTwinCells(transaction, markers);
    renumberFootnotes(transaction, markers);
  }
  partProperties(transaction);
  return lost;
}

/** A new row and a new column leave a cell that nobody stored. Two people who both fill it have typed in one cell. */
function joinTwinCells(transaction: Y.Transaction, markers: readonly StoredMarkerToken[]): void {
  markers.forEach(({ marker, item }, index) => {
    const [twin, end] = [markers[index - 2]?.marker, markers[index - 1]];
    const column = marker.type === CELL && marker.attrs['column'];
    if (!column || twin?.type !== CELL || twin.attrs['column'] !== column || end?.marker.type !== CELL_END)
      return;
    if (shownBeside(item, 'left') === end.item) for (const each of [end.item, item]) each.delete(transaction);
  });
}
