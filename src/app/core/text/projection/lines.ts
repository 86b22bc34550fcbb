import { CELL, isTablePart, TABLE, TABLE_END } from '../flat/table-parts';
import { PARAGRAPH, type InlineToken, type Marker, type MarkerToken } from '../flat/tokens';
import { leafMarkup } from './stored-form';

/** One leaf block: a marker and the inline tokens up to the next one. */
export interface Line<Head extends MarkerToken = MarkerToken> {
  /** Null when no marker is stored, and the block is a paragraph by implication. */
  readonly head: Head | null;
  readonly marker: Marker;
  readonly inline: InlineToken[];
  /** For a table, which counts as one block: all its lines, from `head` on. */
  readonly parts?: Line<Head>[];
}

/** Groups tokens into at least one line. */
export function* linesOf<Head extends MarkerToken>(
  tokens: Iterable<Head | InlineToken>,
): Generator<Line<Head>> {
  let table: Required<Line<Head>> | null = null;
  for (const line of splitAtMarkers(tokens)) {
    if (table && continuesTable(table.parts, line)) {
      table.parts.push(line);
      continue;
    }
    const before: Line<Head> | null = table;
    if (before) yield before;
    table = null;
    if (isTablePart(line.marker)) table = { head: line.head, marker: line.marker, inline: [], parts: [line] };
    else yield before && !line.head ? { ...line, marker: { ...PARAGRAPH, path: before.marker.path } } : line;
  }
  if (table) yield table;
}

/** A bracket can be there twice, when two people have both supplied one that a merge had removed. */
function continuesTable(parts: readonly Line[], { head, marker }: Line): boolean {
  const previous = parts.at(-1)?.marker.type;
  if (previous === TABLE_END) return marker.type === TABLE_END;
  return marker.type === TABLE ? previous === TABLE : !head || isTablePart(marker);
}

/**
 * Merges can leave text with no marker before it, or after a marker that holds no text; such text gets an
 * implied paragraph.
 */
function* splitAtMarkers<Head extends MarkerToken>(
  tokens: Iterable<Head | InlineToken>,
): Generator<Line<Head>> {
  let line = null as Line<Head> | null;
  for (const token of tokens) {
    if (token.kind === 'marker') {
      if (line) yield line;
      line = { head: token, marker: token.marker, inline: [] };
      continue;
    }
    if (line?.head && !line.inline.length && !holdsText(line.marker)) {
      yield line;
      line = { head: null, marker: { ...PARAGRAPH, path: line.marker.path }, inline: [] };
    }
    line ??= { head: null, marker: PARAGRAPH, inline: [] };
    line.inline.push(token);
  }
  yield line ?? { head: null, marker: PARAGRAPH, inline: [] };
}

function holdsText(marker: Marker): boolean {
  return isTablePart(marker) ? marker.type === CELL : !leafMarkup(marker).type.isLeaf;
}
