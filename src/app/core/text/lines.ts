import { leafMarkup } from './stored-form';
import { PARAGRAPH, type InlineToken, type Marker, type MarkerToken } from './tokens';

/** One leaf block: a marker and the inline tokens up to the next one. */
export interface Line<Head extends MarkerToken = MarkerToken> {
  /** Null when no marker is stored, and the block is a paragraph by implication. */
  readonly head: Head | null;
  readonly marker: Marker;
  readonly inline: InlineToken[];
}

/**
 * Groups tokens into at least one line. Merges can leave text with no marker before it, or after the
 * marker of a block that holds no text; such text gets an implied paragraph.
 */
export function* linesOf<Head extends MarkerToken>(
  tokens: Iterable<Head | InlineToken>,
): Generator<Line<Head>> {
  let line = null as Line<Head> | null;
  for (const token of tokens) {
    if (token.kind === 'marker') {
      if (line) yield line;
      line = { head: token, marker: token.marker, inline: [] };
      continue;
    }
    if (line?.head && !line.inline.length && leafMarkup(line.marker).type.isLeaf) {
      yield line;
      line = { head: null, marker: { ...PARAGRAPH, path: line.marker.path }, inline: [] };
    }
    line ??= { head: null, marker: PARAGRAPH, inline: [] };
    line.inline.push(token);
  }
  yield line ?? { head: null, marker: PARAGRAPH, inline: [] };
}
