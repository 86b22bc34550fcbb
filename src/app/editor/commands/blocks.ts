import type { ResolvedPos } from 'prosemirror-model';
import { NodeSelection, TextSelection, type Command, type Transaction } from 'prosemirror-state';
import { withIntent } from '../../core/text/binding/text-binding';
import { nodes } from '../../core/text/model/schema';
import { BlockSelection } from './block-selection';

function withBlocks(
  change: (transaction: Transaction, blocks: BlockSelection) => Transaction | null,
): Command {
  return (state, dispatch) => {
    const blocks = BlockSelection.of(state.selection);
    const transaction = blocks && change(state.tr, blocks);
    if (transaction) dispatch?.(transaction.scrollIntoView());
    return !!transaction;
  };
}

export const deleteBlock = withBlocks((transaction, { from, to }) => transaction.deleteRange(from, to));

/** Moves sibling blocks, and the selection in them, by a number of positions. Null if the properties are in the way. */
export function moveBlocks(
  transaction: Transaction,
  from: number,
  to: number,
  shift: number,
): Transaction | null {
  const { selection, doc: before } = transaction;
  if (before.nodeAt(Math.min(from, from + shift))?.type === nodes.front_matter) return null;
  const { doc } = transaction.delete(from, to).insert(from + shift, before.slice(from, to).content);
  const at = (old: number): ResolvedPos => doc.resolve(Math.min(old, to - 1) + shift);
  return transaction.setSelection(
    selection instanceof BlockSelection
      ? new BlockSelection(doc.resolve(from + shift), doc.resolve(to + shift))
      : selection instanceof NodeSelection
        ? new NodeSelection(at(selection.from))
        : TextSelection.between(at(selection.anchor), at(selection.head)),
  );
}

export const addProperties: Command = (state, dispatch) => {
  if (state.doc.firstChild?.type === nodes.front_matter) return false;
  const transaction = state.tr.insert(0, nodes.front_matter.create(null, state.schema.text('tags: []')));
  dispatch?.(withIntent(transaction, { kind: 'property', name: 'tags' }));
  return true;
};

/** The selected text, if any, becomes the formula. */
export const insertMath: Command = (state, dispatch) => {
  const { $from, from, to } = state.selection;
  if (!$from.parent.type.contentMatch.matchType(nodes.math)) return false;
  const transaction = state.tr.replaceSelectionWith(
    nodes.math.create({ source: state.doc.textBetween(from, to, ' ') }),
  );
  dispatch?.(transaction.setSelection(NodeSelection.create(transaction.doc, transaction.selection.from - 1)));
  return true;
};

/** Backspace after a formula or a wiki link opens it up into its text, less the last character. */
export const reopenAtom: Command = (state, dispatch) => {
  const { $from, from, empty } = state.selection;
  const { type, attrs } = (empty && $from.nodeBefore) || {};
  const text =
    type === nodes.wiki_link
      ? `${attrs?.['embed'] ? '!' : ''}[[${attrs?.['target']}]`
      : type === nodes.math && !attrs?.['display'] && `$${attrs?.['source']}`;
  if (text) dispatch?.(state.tr.insertText(text, from - 1, from));
  return !!text;
};
