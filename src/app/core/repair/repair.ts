import type * as Y from 'yjs';
import { readTokens } from '../text/flat/stored-text';
import { ROW } from '../text/flat/table-parts';
import { carryOver } from './carry-over';
import { joinTwinCells, orderCells } from './cells';
import { renumberFootnotes } from './footnotes';
import { mendHoles, mendLines, suppliedMarkers } from './holes';
import { joinFrontMatter, partProperties } from './property-lines';
import { settleRivals } from './rivals';
import { followParents } from './sub-items';

/**
 * Mends what a merge has left that nobody meant. Any editor's device may do it, at any time: it deletes the same items as
 * any other would, and what it inserts is claimed, so that the next repair leaves one of two. True if a value has lost.
 */
export function repair(transaction: Y.Transaction, texts: readonly Y.Text[]): boolean {
  const lost = settleRivals(transaction);
  carryOver(transaction, suppliedMarkers(transaction));
  mendHoles(transaction);
  mendLines(transaction);
  for (const text of texts) {
    const markers = [...readTokens(text)].filter((token) => token.kind === 'marker');
    joinFrontMatter(transaction, markers);
    joinTwinCells(transaction, markers);
    renumberFootnotes(transaction, markers);
    if (markers.some(({ marker }) => marker.type === ROW)) orderCells(transaction, text);
    followParents(transaction, text);
  }
  partProperties(transaction);
  return lost;
}
