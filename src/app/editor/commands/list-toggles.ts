import type { Node, NodeType } from 'prosemirror-model';
import { liftListItem, wrapInList } from 'prosemirror-schema-list';
import {
  AllSelection,
  TextSelection,
  type Command,
  type EditorState,
  type Transaction,
} from 'prosemirror-state';
import { nodes } from '../../core/text/model/schema';
import { setChecked } from '../../core/text/model/tasks';
import { isItem, setTasks } from './lists';
import { ancestor, isList } from './toggles';

/** With all selected, a command acts as it does from the first letter to the last. */
function onText(command: Command): Command {
  return (state, dispatch) => {
    const { selection } = state;
    const inText = selection instanceof AllSelection && TextSelection.between(selection.$from, selection.$to);
    return command(inText ? state.apply(state.tr.setSelection(inText)) : state, dispatch);
  };
}

/** For a selection over lists and other blocks: its paragraphs become items beside those there, and no list is nested. */
function listedTogether(
  { selection: { $from, $to }, tr }: EditorState,
  typeFor: (list: Node) => NodeType,
): Transaction | null {
  const range = $from.blockRange($to);
  const blocks = range?.parent.children.slice(range.startIndex, range.endIndex) ?? [];
  const list = blocks.find(isList);
  if (!range || !list || blocks.length < 2 || isItem(range.parent)) return null;
  const type = typeFor(list);
  let end = range.end;
  for (const block of blocks.toReversed()) {
    const start = end - block.nodeSize;
    const lines =
      block.type === nodes.paragraph &&
      block.content.size > 0 &&
      tr.doc.resolve(start).blockRange(tr.doc.resolve(end));
    if (lines) tr.wrap(lines, [{ type }, { type: nodes.item }]);
    else if (isList(block) && block.type !== type) tr.setNodeMarkup(start, type);
    const seam = end + (lines ? 4 : 0);
    const { nodeBefore, nodeAfter } = tr.doc.resolve(seam);
    if (end < range.end && nodeBefore?.type === type && nodeAfter?.type === type) tr.join(seam);
    end = start;
  }
  return tr;
}

export const toggleList = (type: NodeType): Command =>
  onText((state, dispatch) => {
    const together = listedTogether(state, () => type);
    const list = ancestor(state.selection.$from, isList);
    if (together) dispatch?.(together);
    else if (!list) return wrapInList(type)(state, dispatch);
    else if (list.node.type === type) return liftListItem(nodes.item)(state, dispatch);
    else dispatch?.(state.tr.setNodeMarkup(list.position, type));
    return true;
  });

/** The selected items that have no box get one, and the others keep their ticks. If all have one, they lose it. */
export const toggleTasks = onText((state, dispatch) => {
  const together = listedTogether(state, ({ type }) => type);
  if (!together && !ancestor(state.selection.$from, isItem)) return setTasks(false)(state, dispatch);
  const transaction = together ?? state.tr;
  const [{ doc, selection }, plain] = [transaction, new Set<number>()];
  doc.nodesBetween(selection.from, selection.to, (node, position) => {
    const item = node.isTextblock && ancestor(doc.resolve(position), isItem);
    if (item && item.node.attrs['checked'] === null) plain.add(item.position);
  });
  if (!plain.size) return setTasks(null)(state, dispatch);
  for (const position of plain) setChecked(transaction, position, false);
  dispatch?.(transaction);
  return true;
});
