import type { Node, ResolvedPos } from 'prosemirror-model';
import { splitListItem, wrapInList } from 'prosemirror-schema-list';
import {
  NodeSelection,
  TextSelection,
  type Command,
  type EditorState,
  type Transaction,
} from 'prosemirror-state';
import { withIntent } from '../../core/text/binding/text-binding';
import { nodes } from '../../core/text/model/schema';
import { ancestor, type Ancestor } from './toggles';

const isItem = ({ type }: Node): boolean => type === nodes.item;

/** What a handle holds: the innermost list item, or else the top-level block. */
export function movableAt($position: ResolvedPos): Ancestor | null {
  const top = $position.depth ? $position.node(1) : $position.nodeAfter;
  return ancestor($position, isItem) ?? (top && { node: top, position: $position.before(1) });
}

function withBlock(change: (transaction: Transaction, block: Ancestor) => Transaction | null): Command {
  return (state, dispatch) => {
    const { selection } = state;
    const block =
      selection instanceof NodeSelection && selection.node.isBlock
        ? { node: selection.node, position: selection.from }
        : movableAt(selection.$from);
    const transaction = block && change(state.tr, block);
    if (transaction) dispatch?.(transaction.scrollIntoView());
    return !!transaction;
  };
}

export const duplicateBlock = withBlock((transaction, { node, position }) =>
  transaction.insert(position + node.nodeSize, node),
);

export const deleteBlock = withBlock((transaction, { node, position }) =>
  transaction.deleteRange(position, position + node.nodeSize),
);

export function moveBlock(direction: -1 | 1): Command {
  return withBlock((transaction, { node, position }) => {
    const end = position + node.nodeSize;
    const other =
      direction < 0 ? transaction.doc.resolve(position).nodeBefore : transaction.doc.resolve(end).nodeAfter;
    if (!other || [node, other].some(({ type }) => type === nodes.front_matter)) return null;
    const { anchor, head } = transaction.selection;
    const shift = direction * other.nodeSize;
    transaction.delete(position, end).insert(position + shift, node);
    const at = (old: number): ResolvedPos => transaction.doc.resolve(Math.min(old, end - 1) + shift);
    return transaction.setSelection(
      node.isAtom
        ? NodeSelection.create(transaction.doc, position + shift)
        : TextSelection.between(at(anchor), at(head)),
    );
  });
}

export function isTask({ selection }: EditorState): boolean {
  return (ancestor(selection.$from, isItem)?.node.attrs['checked'] ?? null) !== null;
}

/** Gives the selected items a box, or with null takes it away. Other blocks become a list first. */
export function setTasks(checked: boolean | null): Command {
  return (state, dispatch) => {
    let transaction = state.tr;
    if (
      !ancestor(state.selection.$from, isItem) &&
      !wrapInList(nodes.bullet_list)(state, (made) => (transaction = made))
    )
      return false;
    const { from, to } = transaction.selection;
    transaction.doc.nodesBetween(from, to, (node, position) => {
      const item = node.isTextblock && ancestor(transaction.doc.resolve(position), isItem);
      if (item) transaction.setNodeAttribute(item.position, 'checked', checked);
    });
    dispatch?.(transaction);
    return true;
  };
}

export const tickTask: Command = (state, dispatch) =>
  isTask(state) && setTasks(!ancestor(state.selection.$from, isItem)?.node.attrs['checked'])(state, dispatch);

/** The item that Enter adds to a task is an open task. At the task's start, that is the one above. */
export const splitItem: Command = (state, dispatch) =>
  splitListItem(nodes.item)(state, (transaction) => {
    const { $from, empty } = state.selection;
    const above = empty && !$from.parentOffset && $from.parent.content.size > 0 && !$from.index(-1);
    const $added = above ? transaction.doc.resolve($from.pos) : transaction.selection.$from;
    const item = isTask(state) && ancestor($added, isItem);
    dispatch?.(item ? transaction.setNodeAttribute(item.position, 'checked', false) : transaction);
  });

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
