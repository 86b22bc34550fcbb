import { equalityDeep } from 'lib0/function';
import type { StoredToken } from './stored-text';
import { isTablePart } from './table-parts';
import type { TextEdit, TextOperation } from './text-edit';
import { itemDepth, lengthOf, type Token } from './tokens';

/** An operation, or insertions in a row, with its offset before the edit. */
interface Part {
  readonly at: number;
  readonly operations: TextOperation[];
}

/** More than this many places of each kind, and an edit is no move with a few repairs beside it. */
const MOST_PLACES = 8;

const tokensIn = ({ operations }: Part): Token[] =>
  operations.flatMap((each) => ('insert' in each ? each.insert : []));
const deletedBy = ({ operations: [first] }: Part): number => (first && 'delete' in first ? first.delete : 0);

/**
 * If an edit deletes blocks in one place and inserts the same in another, the edit that moves them instead.
 * `stored` are the tokens from `offset` on; null stands for one that is not known.
 */
export function withMoveFound(
  edit: TextEdit,
  offset: number,
  stored: readonly (StoredToken | null)[],
): TextEdit {
  const parts = partsOf(edit.operations);
  const sources = parts.filter(deletedBy);
  const targets = parts.filter((part) => tokensIn(part).some(({ kind }) => kind === 'marker'));
  if (Math.max(sources.length, targets.length) > MOST_PLACES) return edit;
  for (const target of targets) {
    const inserted = tokensIn(target);
    const length = inserted.reduce((sum, token) => sum + lengthOf(token), 0);
    for (const source of sources.filter((each) => deletedBy(each) === length)) {
      const deleted = slice(stored, source.at - offset, length).filter((token) => !!token);
      const apart = target.at < source.at || target.at > source.at + length;
      if (!apart || !equalityDeep(contentOf(deleted), contentOf(inserted))) continue;
      const now = inserted.filter((token) => token.kind === 'marker');
      const markers = deleted
        .filter((token) => token.kind === 'marker')
        .map(({ item, marker }, index) => ({ id: item.id, marker: now[index]?.marker ?? marker }));
      const [from, to] = [Math.min(source.at, target.at), Math.max(source.at + length, target.at)];
      const depth = depthAround(slice(stored, from - offset, to - from), inserted);
      return { ...asMove(parts, source, target, depth), markers: [...edit.markers, ...markers] };
    }
  }
  return edit;
}

/** In how many list items all these tokens stay. */
function depthAround(...stretches: readonly (readonly (Token | null)[])[]): number {
  const depths = stretches
    .flat()
    .flatMap((token) => (token?.kind === 'marker' ? itemDepth(token.marker) - 1 : []));
  return Math.max(
    0,
    depths.reduce((least, each) => Math.min(least, each)),
  );
}

function partsOf(operations: readonly TextOperation[]): Part[] {
  const parts: Part[] = [];
  let at = 0;
  for (const operation of operations) {
    const last = parts.at(-1);
    if ('insert' in operation && last?.at === at) last.operations.push(operation);
    else parts.push({ at, operations: [operation] });
    at += 'insert' in operation ? 0 : 'retain' in operation ? operation.retain : operation.delete;
  }
  return parts;
}

function asMove(
  parts: readonly Part[],
  source: Part,
  target: Part,
  depth: number,
): Omit<TextEdit, 'markers'> {
  const length = deletedBy(source);
  const restOf = (part: Part): TextOperation[] =>
    part === source ? [{ retain: length }] : part === target ? [] : part.operations;
  const offsetOf = (part: Part): number =>
    parts
      .slice(0, parts.indexOf(part))
      .flatMap(restOf)
      .reduce(
        (sum, each) => sum + ('insert' in each ? lengthOf(each.insert) : 'retain' in each ? each.retain : 0),
        0,
      );
  const [from, to] = [offsetOf(source), offsetOf(target)];
  // The end of an item is outside a peer's move of that item. So a child goes down by the others going up.
  const move =
    depth && to > from ? { from: from + length, length: to - from - length, to: from } : { from, length, to };
  return { operations: parts.flatMap(restOf), moves: [{ ...move, depth }] };
}

function slice(
  tokens: readonly (StoredToken | null)[],
  from: number,
  length: number,
): (StoredToken | null)[] {
  let end = -from;
  return tokens.flatMap((token) => {
    const start = end;
    end += token ? lengthOf(token) : 1;
    if (end <= 0 || start >= length) return [];
    return [
      token?.kind === 'text'
        ? { ...token, text: token.text.slice(Math.max(0, -start), length - start) }
        : token,
    ];
  });
}

/** The same however the text is cut into tokens, and whatever the blocks are nested in. */
function contentOf(tokens: readonly Token[]): unknown[] {
  return tokens.flatMap((token): unknown[] => {
    if (token.kind === 'marker') return [isTablePart(token.marker) ? token.marker.type : 'block'];
    return token.kind === 'atom' ? [token] : token.text.split('').map((unit) => [unit, token.formats]);
  });
}
