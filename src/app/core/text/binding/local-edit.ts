import type { Node } from 'prosemirror-model';
import { ReplaceStep } from 'prosemirror-transform';
import { withMoveFound } from '../flat/find-move';
import type { StoredMarkerToken } from '../flat/stored-text';
import { insertion, type TextEdit, type TextOperation } from '../flat/text-edit';
import { lengthOf, type Marker, type Token } from '../flat/tokens';
import { nodes } from '../model/schema';
import { inlineToken, placeTokens, type Placed } from '../projection/flatten';
import { reorderingMoves } from './reordering';
import { survivors, touchedRange, type Steps } from './step-ranges';
import type { Place, TextIndex } from './text-index';
import { diffTokens, type OldToken } from './token-diff';

export interface LocalEdit {
  readonly edit: TextEdit;
  /** Whether only characters inside one block change. Such edits are undone in runs. */
  readonly typing: boolean;
  /** Brings the index up to date, given whether the edit was written to the text. */
  settle(written: boolean): void;
}

/** The smallest edit that makes the flat text show `doc`, the result of the steps. */
export function localEdit(index: TextIndex, steps: Steps, doc: Node): LocalEdit {
  return typingEdit(index, steps) ?? reorderingEdit(index, steps) ?? structuralEdit(index, steps, doc);
}

/** Text replaced inside one block: no marker changes, so nothing has to be read or compared. */
function typingEdit(index: TextIndex, { steps, docs }: Steps): LocalEdit | null {
  const [step] = steps;
  if (steps.length !== 1 || !(step instanceof ReplaceStep)) return null;
  const { from, to, slice } = step;
  const inserted = slice.content.content;
  if (!inserted.every((node) => node.isText && !node.text?.includes('\n'))) return null;
  const place = index.placeAt(from);
  const leaf = index.leafAt(place, from);
  if (leaf?.kind !== 'stored') return null;
  const start = place.position + leaf.position;
  if (to > start + leaf.length) return null;
  if (!leaf.length || leaf.length + slice.size === to - from) {
    // An empty leaf may be a rule, which holds no text. And whether a cell is empty can decide whether it is shown.
    const parent = docs[0]?.resolve(from).parent;
    if (!parent?.isTextblock || parent.type === nodes.table_cell) return null;
  }

  const tokens = inserted.map(inlineToken);
  const head = leaf.head as StoredMarkerToken;
  if (docs[0]?.content.size === 2) return beginningEdit(index, place, head.marker, tokens, slice.size);
  const operations: TextOperation[] = [
    { retain: from - start },
    ...(to > from ? [{ delete: to - from }] : []),
    ...tokens.map(insertion),
  ];
  return {
    edit: { operations, markers: [], from: { id: head.item.id, switches: head.switches } },
    typing: true,
    settle: (written) => {
      index.resize(place, leaf, slice.size - (to - from));
      if (!written) index.invalidateRange(place, place, 0);
    },
  };
}

/** Whoever begins an empty page does so in a block of their own, so that two beginnings do not run together. */
function beginningEdit(
  index: TextIndex,
  place: Place,
  marker: Marker,
  tokens: Token[],
  growth: number,
): LocalEdit {
  const operations = [{ delete: 1 }, insertion({ kind: 'marker', marker }), ...tokens.map(insertion)];
  return {
    edit: { operations, markers: [] },
    typing: true,
    settle: () => index.invalidateRange(place, place, growth),
  };
}

function reorderingEdit(index: TextIndex, steps: Steps): LocalEdit | null {
  const moves = reorderingMoves(index, steps);
  if (!moves) return null;
  const place = index.placeAt(touchedRange(steps).from);
  return {
    edit: { operations: [], markers: [], moves },
    typing: false,
    settle: () => index.invalidateRange(place, place, 0),
  };
}

function structuralEdit(index: TextIndex, steps: Steps, doc: Node): LocalEdit {
  const range = touchedRange(steps);
  const first = index.placeAt(range.from);
  // One more block, whose marker may say that it continues whatever comes to stand before it.
  const last = index.placeAfter(index.placeAt(Math.max(range.from, range.to - 1)));
  const end = last.position + last.segment.size;
  const growth = doc.content.size - (steps.docs[0]?.content.size ?? 0);

  const stored: Placed<OldToken>[] = [];
  for (const { leaf, line, position } of index.storedLeaves(first, last)) {
    stored.push({
      position: position - 1,
      token: leaf.kind === 'hidden' ? { kind: 'hidden' } : (line?.head ?? { kind: 'implied' }),
    });
    let next = position;
    for (const token of line?.inline ?? []) {
      stored.push({ position: next, token });
      next += lengthOf(token);
    }
  }
  const wanted = placeTokens(doc.content.cut(first.position, end + growth), first.position);
  const edit = diffTokens(first.offset, stored, wanted, survivors(steps.steps, first.position, end));
  const tokens = stored.flatMap(({ token }) =>
    token.kind === 'implied' ? [] : [token.kind === 'hidden' ? null : token],
  );
  return {
    edit: withMoveFound(edit, first.offset, tokens),
    typing: false,
    settle: () => index.invalidateRange(first, last, growth),
  };
}
