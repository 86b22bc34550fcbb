import { equalityDeep } from 'lib0/function';
import type * as Y from 'yjs';
import type { StoredToken } from '../text/flat/stored-text';
import { CELL, CELL_END, columnIds, ROW, ROW_END, TABLE, TABLE_END } from '../text/flat/table-parts';
import { insertion, type TextEdit, type TextOperation } from '../text/flat/text-edit';
import { lengthOf, type Marker, type Token } from '../text/flat/tokens';
import { formatChanges } from '../text/flat/write-marks';
import { newColumnId } from '../text/model/tidy-tables';
import { matchesOfBlocks } from './block-matches';
import { gapsOf, mapOffset, mapRange, matchesOf, type Match } from './text-mapping';

const CODES = new Map(
  [TABLE, ROW, CELL, CELL_END, ROW_END, TABLE_END].map((type, index) => [
    type,
    String.fromCharCode(index + 2),
  ]),
);
const BLOCK = '\x01';
/** Matches nothing, for a stored block that the source does not show. */
const UNSHOWN = '\x08';

/** Tokens as a string with one character for each unit, so that they can be compared as text. */
class Units<T extends Token> {
  readonly text: string;
  private readonly starts: number[] = [];

  constructor(private readonly tokens: readonly T[]) {
    let offset = 0;
    const characters = tokens.map((token, index) => {
      this.starts.push(offset);
      offset += lengthOf(token);
      if (token.kind !== 'marker') return token.kind === 'text' ? token.text : '\ufffc';
      const { type, path } = token.marker;
      const empty =
        type === 'paragraph' && !path.length && (tokens[index + 1]?.kind ?? 'marker') === 'marker';
      return (
        CODES.get(type) ??
        (empty && (index || tokens.some(({ kind }) => kind !== 'marker')) ? UNSHOWN : BLOCK)
      );
    });
    this.text = characters.join('');
  }

  /** The text, cut before each block, and a table into its rows. */
  blocks(): string[] {
    return this.text.split(
      new RegExp(
        `(?=[${BLOCK}${[TABLE, ROW, TABLE_END].map((type) => CODES.get(type)).join('')}${UNSHOWN}])`,
      ),
    );
  }

  /** The token at an offset, cut to begin there and to be at most so long. */
  at(offset: number, longest: number): T {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    const token = this.tokens[low] as T;
    const from = offset - (this.starts[low] as number);
    return token.kind === 'text' ? { ...token, text: token.text.slice(from, from + longest) } : token;
  }

  *slice(from: number, to: number): Generator<T> {
    for (let token; from < to; from += lengthOf(token)) yield (token = this.at(from, to - from));
  }
}

/** Where as many blocks give way to others, each is rewritten within itself, and no peer's typing changes its block. */
function matchesWithin(old: string, now: string): Match[] {
  const matches = matchesOf(old, now, true);
  const starts = (text: string, from: number, to: number): number[] =>
    Array.from(text.slice(from, to).matchAll(new RegExp(BLOCK, 'g')), ({ index }) => from + index);
  const markers = [...gapsOf(matches, old.length, now.length)].flatMap(([from, to, start, end]) => {
    const [gone, come] = [starts(old, from, to), starts(now, start, end)];
    return gone.length === come.length
      ? gone.map((before, at) => ({ before, after: come[at] as number, length: 1 }))
      : [];
  });
  return [...matches, ...markers].sort((a, b) => a.before - b.before);
}

interface Splice {
  readonly at: number;
  readonly length: number;
  readonly operation: TextOperation;
}

/**
 * The edit to a stored text for a change in its Markdown source. Only the difference between the two readings
 * of the source is applied, so what the source cannot show (an empty paragraph, a space that a peer has just
 * typed at the end of a line, a block of a newer version) stays as it is.
 */
export function sourceEdit(
  stored: readonly StoredToken[],
  before: readonly Token[],
  after: readonly Token[],
): TextEdit {
  const [real, old, now] = [new Units(stored), new Units(before), new Units(after)];
  const change = matchesOfBlocks(old.blocks(), now.blocks()) ?? matchesWithin(old.text, now.text);
  const toReal = matchesOf(old.text, real.text, false);
  const splices: Splice[] = [];
  const markers = new Map<Y.Item, Marker>();
  const replace = (from: number, to: number, tokens: Iterable<Token>): void => {
    for (const token of tokens)
      splices.push({ at: mapOffset(toReal, from), length: 0, operation: insertion(withoutColumn(token)) });
    for (const { after: at, length } of mapRange(toReal, from, to))
      splices.push({ at, length, operation: { delete: length } });
  };

  for (const [from, to, start, end] of gapsOf(change, old.text.length, now.text.length))
    replace(from, to, now.slice(start, end));
  for (const match of change) {
    for (let done = 0, length; done < match.length; done += length) {
      const from = match.before + done;
      const was = old.at(from, match.length - done);
      const is = now.at(match.after + done, lengthOf(was));
      length = lengthOf(is);
      if (was.kind === 'marker' && is.kind === 'marker') {
        if (equalityDeep(withoutColumn(was), withoutColumn(is))) continue;
        const [place] = mapRange(toReal, from, from + 1);
        const token = place && real.at(place.after, 1);
        if (token?.kind === 'marker')
          markers.set(token.item, withColumn(is.marker, token.marker.attrs['column']));
      } else if (
        was.kind === 'marker' ||
        is.kind === 'marker' ||
        was.kind !== is.kind ||
        (is.kind === 'atom' && !equalityDeep(was, is))
      ) {
        replace(from, from + length, [is]);
      } else {
        const formats = formatChanges(was.formats, is.formats);
        for (const part of formats ? mapRange(toReal, from, from + length) : []) {
          splices.push({
            at: part.after,
            length: part.length,
            operation: { retain: part.length, formats: formats ?? undefined },
          });
        }
      }
    }
  }
  return assemble(
    real,
    splices.sort((a, b) => a.at - b.at || Math.sign(a.length) - Math.sign(b.length)),
    markers,
  );
}

/** The source numbers its columns afresh each time, so its IDs say nothing. */
function withoutColumn(token: Token): Token {
  return token.kind === 'marker' ? { ...token, marker: withColumn(token.marker, undefined) } : token;
}

function withColumn(marker: Marker, column: unknown): Marker {
  if (marker.type !== CELL) return marker;
  const others = Object.entries(marker.attrs).filter(([key]) => key !== 'column');
  return { ...marker, attrs: Object.fromEntries(column ? [...others, ['column', column]] : others) };
}

/** Strings the splices together, and gives each cell of the resulting tables the ID of the column it ends up in. */
function assemble(
  real: Units<StoredToken>,
  splices: readonly Splice[],
  markers: Map<Y.Item, Marker>,
): TextEdit {
  const operations: TextOperation[] = [];
  let rows: { marker: Marker; set: (marker: Marker) => void }[][] = [];
  let changed = false;
  const see = (marker: Marker, set: (marker: Marker) => void): void => {
    if (marker.type === ROW) rows.push([]);
    if (marker.type === CELL) rows.at(-1)?.push({ marker, set });
    if (marker.type === TABLE_END && changed) {
      const ids = columnIds(
        rows.map((row) => row.map((cell) => String(cell.marker.attrs['column'] ?? ''))),
        newColumnId,
      );
      for (const row of rows) row.forEach((cell, index) => cell.set(withColumn(cell.marker, ids[index])));
    }
    if (marker.type === TABLE_END) [rows, changed] = [[], false];
  };
  let offset = 0;
  const keep = (to: number): void => {
    for (const token of real.slice(offset, to)) {
      if (token.kind === 'marker')
        see(markers.get(token.item) ?? token.marker, (marker) => markers.set(token.item, marker));
    }
  };
  for (const { at, length, operation } of splices) {
    keep(at);
    if (at > offset) operations.push({ retain: at - offset });
    const index = operations.push(operation) - 1;
    if ('insert' in operation && operation.insert.kind === 'marker') {
      changed ||= CODES.has(operation.insert.marker.type);
      see(operation.insert.marker, (marker) => (operations[index] = insertion({ kind: 'marker', marker })));
    }
    offset = Math.max(offset, at + length);
  }
  keep(real.text.length);
  return { operations, markers: Array.from(markers, ([{ id }, marker]) => ({ id, marker })) };
}
