import { joinTextblockBackward, lift, setBlockType } from 'prosemirror-commands';
import type { Node, ResolvedPos } from 'prosemirror-model';
import {
  Selection,
  TextSelection,
  type Command,
  type EditorState,
  type Transaction,
} from 'prosemirror-state';
import { canJoin, liftTarget } from 'prosemirror-transform';
import { isCovered } from '../../core/text/model/merged-cells';
import { nodes } from '../../core/text/model/schema';
import { isEmptyItem, isInBulletLine, outdentItem } from './lists';
import { isList } from './toggles';

// Backspace and Delete at the edge of a block. One press takes at most one thing away: a block's style, a boundary, a
// divider, or something empty. Text is never pulled into or out of a cell or code, where the caret steps in instead.

type Direction = -1 | 1;

const isWalled = ({ type }: Node): boolean => !!type.spec.code || type === nodes.table_cell;
const isBlank = (row: Node): boolean => row.children.every(({ content }) => !content.size);

/** The nearest place for the caret, or divider, beyond a position between blocks. */
function beyond($from: ResolvedPos, direction: Direction): Selection | null {
  const found = Selection.findFrom($from, direction);
  return found && isCovered(found.$head) ? beyond(outside(found.$head, direction), direction) : found;
}

function outside($caret: ResolvedPos, direction: Direction): ResolvedPos {
  if (!$caret.parent.isTextblock) return $caret;
  return $caret.doc.resolve(direction < 0 ? $caret.before() : $caret.after());
}

/** Two lists that have come to touch are one. */
function joinLists(transaction: Transaction): Transaction {
  const { $from } = transaction.selection;
  for (let depth = $from.depth; depth > 0; depth--) {
    const { nodeBefore, nodeAfter, pos } = transaction.doc.resolve($from.after(depth));
    if (
      nodeBefore &&
      isList(nodeBefore) &&
      nodeBefore.type === nodeAfter?.type &&
      canJoin(transaction.doc, pos)
    )
      return transaction.join(pos);
  }
  return transaction;
}

/** Takes a block out, with whatever held only it, and leaves the caret at `next`. */
function without(state: EditorState, from: number, to: number, next: Selection | null): Transaction {
  const transaction = state.tr.deleteRange(from, to);
  return joinLists(
    next ? transaction.setSelection(next.map(transaction.doc, transaction.mapping)) : transaction,
  );
}

/** The line at `$second` goes to the end of that at `$first`. What was listed under it is then under that one. */
function joined(state: EditorState, $first: ResolvedPos, $second: ResolvedPos): Transaction | null {
  // An empty item goes, or its tick would pass to the text below.
  if (isEmptyItem($first.node(-1)) && isInBulletLine($second))
    return without(state, $first.before(-1), $first.after(-1), new TextSelection($second));
  let made = null as Transaction | null;
  const atSecond = state.apply(state.tr.setSelection(new TextSelection($second)));
  if (!joinTextblockBackward(atSecond, (transaction) => (made = transaction)) || !made) return null;
  const transaction = state.tr;
  for (const step of made.steps) transaction.step(step);
  transaction.setSelection(TextSelection.create(transaction.doc, $first.pos));
  const orphans =
    $second.node(-1).type === nodes.item && !$second.index(-1) && $second.node(-1).maybeChild(1);
  if (!orphans) return joinLists(transaction);
  const $orphans = transaction.doc.resolve(transaction.mapping.map($second.after() + 1) - 1);
  if ($orphans.parent.type !== nodes.item || $orphans.index()) return joinLists(transaction);
  const range = $orphans.blockRange(transaction.doc.resolve($orphans.end()));
  const target = range && liftTarget(range);
  if ($orphans.index(-1)) transaction.join($orphans.before());
  else if (range && target !== null) transaction.lift(range, target);
  const $next = Selection.findFrom(outside(transaction.selection.$from, 1), 1)?.$from;
  const seam = $next && $next.depth > 2 && isList(orphans) ? $next.after(-2) : 0;
  const { nodeBefore, nodeAfter } = transaction.doc.resolve(seam);
  if (nodeBefore && nodeBefore.type === nodeAfter?.type && isList(nodeBefore)) transaction.join(seam);
  return joinLists(transaction);
}

function inCell(state: EditorState, direction: Direction, next: Selection | null): Transaction {
  const { $from } = state.selection;
  const [row, table] = [$from.node(-1), $from.node(-2)];
  if (direction > 0) return state.tr;
  const leavesRow = !next || next.from < $from.start(-1);
  if (leavesRow && isBlank(row)) {
    if (table.childCount > 1 && $from.index(-2))
      return without(state, $from.before(-1), $from.after(-1), next);
    if (table.children.every(isBlank)) {
      const transaction = state.tr.replaceWith($from.before(-2), $from.after(-2), nodes.paragraph.create());
      return transaction.setSelection(TextSelection.create(transaction.doc, $from.before(-2) + 1));
    }
  }
  return next instanceof TextSelection ? state.tr.setSelection(next) : state.tr;
}

function acrossEdge(state: EditorState, direction: Direction): Transaction | null {
  const { $from } = state.selection;
  const { parent } = $from;
  const next = beyond(outside($from, direction), direction);
  if (parent.type === nodes.table_cell) return inCell(state, direction, next);
  if (!next) return state.tr;
  if (!(next instanceof TextSelection)) return without(state, next.from, next.to, null);
  if (!parent.isTextblock) return state.tr.setSelection(next);
  const other = next.$head.parent;
  const isSpare = (block: Node): boolean => block.type === nodes.paragraph && !block.content.size;
  const walled = isWalled(parent) || isWalled(other);
  if (isSpare(parent) && (walled || (direction > 0 && $from.depth === 1)))
    return without(state, $from.before(), $from.after(), next);
  if (!walled) return direction < 0 ? joined(state, next.$head, $from) : joined(state, $from, next.$head);
  return isSpare(other)
    ? without(state, next.$head.before(), next.$head.after(), null)
    : state.tr.setSelection(next);
}

/** Takes away what makes a block special: its type, and then each container that it begins. */
const unwrap: Command = (state, dispatch) => {
  const { $from } = state.selection;
  const { parent } = $from;
  if (!parent.isTextblock || parent.type === nodes.table_cell) return false;
  if (parent.type === nodes.front_matter && parent.content.size) return true;
  if (parent.type !== nodes.paragraph || (parent.attrs['align'] && !parent.content.size))
    return setBlockType(nodes.paragraph)(state, dispatch);
  if ($from.depth < 2 || $from.index(-1) > 0) return false;
  const { type } = $from.node(-1);
  // Taken out of the list, an item would part from its children. It joins the one above instead.
  const joins =
    type === nodes.item &&
    $from.index(-2) > 0 &&
    ($from.node(-1).childCount > 1 ||
      (parent.content.size > 0 && isEmptyItem($from.node(-2).child($from.index(-2) - 1))));
  if (type === nodes.item) return !joins && outdentItem(state, dispatch);
  // The rest of a callout or a footnote would take the place of its first line.
  const range = type !== nodes.quote && $from.blockRange(state.doc.resolve($from.end(-1)));
  const target = range ? liftTarget(range) : null;
  if (!range || target === null) return lift(state, dispatch);
  dispatch?.(state.tr.lift(range, target));
  return true;
};

export function eraseAtEdge(direction: Direction): Command {
  return (state, dispatch) => {
    const { $from, empty } = state.selection;
    const atEdge = !$from.parent.isTextblock || $from.pos === (direction < 0 ? $from.start() : $from.end());
    if (!empty || !atEdge) return false;
    if (direction < 0 && unwrap(state, dispatch)) return true;
    const transaction = acrossEdge(state, direction);
    if (transaction) dispatch?.(transaction.scrollIntoView());
    return !!transaction;
  };
}
