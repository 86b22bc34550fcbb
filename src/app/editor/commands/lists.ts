import type { Attrs, Node, NodeType, ResolvedPos } from 'prosemirror-model';
import { liftListItem, splitListItem, wrapInList } from 'prosemirror-schema-list';
import type { Command, EditorState } from 'prosemirror-state';
import { nodes } from '../../core/text/model/schema';
import { setChecked } from '../../core/text/model/tasks';
import { ancestor, isList } from './toggles';

export const isItem = ({ type }: Node): boolean => type === nodes.item;

export const isEmptyItem = (node?: Node): boolean => node?.type === nodes.item && node.nodeSize === 4;

/** Whether a position is in the line that has an item's bullet. */
export function isInBulletLine($position: ResolvedPos): boolean {
  return $position.parent.type === nodes.paragraph && isItem($position.node(-1)) && !$position.index(-1);
}

export function isTask({ selection }: EditorState): boolean {
  return (ancestor(selection.$from, isItem)?.node.attrs['checked'] ?? null) !== null;
}

/** Gives the selected items a box, or with null takes it away. Other blocks become a list first. */
export function setTasks(checked: boolean | null, status = ''): Command {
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
      if (item) setChecked(transaction, item.position, checked, status);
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
    if (item) setChecked(transaction, item.position, false);
    dispatch?.(transaction);
  });

/** Further sublists of the parent go under the item that passes them, and not under an item with no line. */
export const outdentItem: Command = (state, dispatch) =>
  liftListItem(nodes.item)(
    state,
    dispatch &&
      ((transaction) => {
        const item = ancestor(transaction.selection.$to, isItem);
        const end = item ? item.position + item.node.nodeSize : 0;
        const next = item && transaction.doc.resolve(end).nodeAfter?.firstChild;
        dispatch(next && isList(next) ? transaction.join(end) : transaction);
      }),
  );

/** Makes the item at the caret a plain one of a kind of list, and leaves those around it as they are. */
export function retypeItem(type: NodeType, attrs: Attrs | null): Command {
  return ({ tr, selection: { $from } }, dispatch) => {
    if (!isInBulletLine($from)) return false;
    const [list, index] = [$from.node(-2), $from.index(-2)];
    if ($from.node(-1).attrs['checked'] !== null) setChecked(tr, $from.before(-1), null);
    if (list.type !== type) {
      if (index < list.childCount - 1) tr.split($from.after(-1));
      if (index) tr.split($from.before(-1));
      const start = index ? $from.before(-1) + 1 : $from.before(-2);
      tr.setNodeMarkup(start, type, attrs);
      if (tr.doc.resolve(start).nodeBefore?.type === type) tr.join(start);
    }
    dispatch?.(tr);
    return true;
  };
}
