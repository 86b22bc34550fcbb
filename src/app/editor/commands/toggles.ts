import { lift, setBlockType, wrapIn } from 'prosemirror-commands';
import type { Attrs, MarkType, Node, NodeType, ResolvedPos } from 'prosemirror-model';
import { liftListItem, wrapInList } from 'prosemirror-schema-list';
import { TextSelection, type Command, type EditorState } from 'prosemirror-state';
import { liftTarget } from 'prosemirror-transform';
import { nodes } from '../../core/text/model/schema';

export interface Ancestor {
  readonly node: Node;
  readonly position: number;
}

/** The innermost node around a position that passes a test. */
export function ancestor($position: ResolvedPos, test: (node: Node) => boolean): Ancestor | null {
  for (let depth = $position.depth; depth > 0; depth--) {
    const node = $position.node(depth);
    if (test(node)) return { node, position: $position.before(depth) };
  }
  return null;
}

export function isList({ type }: Node): boolean {
  return type === nodes.bullet_list || type === nodes.ordered_list;
}

export function hasMark(type: MarkType): (state: EditorState) => boolean {
  return ({ selection: { empty, from, to, $from }, storedMarks, doc }) =>
    empty ? !!type.isInSet(storedMarks ?? $from.marks()) : doc.rangeHasMark(from, to, type);
}

export function isBlock(type: NodeType, attrs: Attrs = {}): (state: EditorState) => boolean {
  return ({ selection: { $from } }) =>
    $from.parent.type === type &&
    Object.entries(attrs).every(([key, value]) => $from.parent.attrs[key] === value);
}

export function isInside(type: NodeType): (state: EditorState) => boolean {
  return ({ selection }) => !!ancestor(selection.$from, (node) => node.type === type);
}

export function isInList(type: NodeType): (state: EditorState) => boolean {
  return ({ selection }) => ancestor(selection.$from, isList)?.node.type === type;
}

export function toggleBlock(type: NodeType, attrs?: Attrs): Command {
  return (state, dispatch) =>
    (isBlock(type, attrs)(state) ? setBlockType(nodes.paragraph) : setBlockType(type, attrs))(
      state,
      dispatch,
    );
}

export function toggleWrapper(type: NodeType): Command {
  return (state, dispatch) => {
    const { $from, $to } = state.selection;
    const range = $from.blockRange($to, (node) => node.type === type);
    const target = range && liftTarget(range);
    if (!range || target === null) return wrapIn(type)(state, dispatch);
    dispatch?.(state.tr.lift(range, target).scrollIntoView());
    return true;
  };
}

export function toggleList(type: NodeType): Command {
  return (state, dispatch) => {
    const list = ancestor(state.selection.$from, isList);
    if (!list) return wrapInList(type)(state, dispatch);
    if (list.node.type === type) return liftListItem(nodes.item)(state, dispatch);
    dispatch?.(state.tr.setNodeMarkup(list.position, type));
    return true;
  };
}

/** Puts a block at the caret, and leaves the caret in text after it. */
export function insertBlock(make: () => Node): Command {
  return (state, dispatch) => {
    if (isInside(nodes.table)(state)) return false;
    if (!dispatch) return true;
    const transaction = state.tr.replaceSelectionWith(make());
    const { selection } = transaction;
    if (!(selection instanceof TextSelection)) {
      transaction.insert(selection.to, nodes.paragraph.create());
      transaction.setSelection(TextSelection.create(transaction.doc, selection.to + 1));
    }
    dispatch(transaction.scrollIntoView());
    return true;
  };
}

export const insertLineBreak: Command = (state, dispatch) => {
  dispatch?.(state.tr.replaceSelectionWith(nodes.line_break.create()).scrollIntoView());
  return true;
};

/** Backspace at the start of a block first takes away what makes it special, and joins only after that. */
export const unwrapAtStart: Command = (state, dispatch) => {
  const { $from, empty } = state.selection;
  if (!empty || $from.parentOffset > 0 || !$from.parent.isTextblock) return false;
  if ($from.parent.type === nodes.table_cell) return true;
  if ($from.parent.type !== nodes.paragraph) return setBlockType(nodes.paragraph)(state, dispatch);
  // Joining would pull the paragraph into source that is not in view.
  const before = $from.doc.resolve($from.before()).nodeBefore;
  if (before?.type === nodes.front_matter) return true;
  if ($from.depth < 2 || $from.index(-1) > 0) return false;
  return ($from.node(-1).type === nodes.item ? liftListItem(nodes.item) : lift)(state, dispatch);
};

/** Enter on a second empty line at the end of code leaves the block. */
export const leaveCode: Command = (state, dispatch) => {
  const { $from, empty } = state.selection;
  const { parent, pos } = $from;
  if (!empty || !parent.type.spec.code || pos < $from.end() || !parent.textContent.endsWith('\n\n'))
    return false;
  const transaction = state.tr.delete(pos - 2, pos).insert(pos - 1, nodes.paragraph.create());
  dispatch?.(transaction.setSelection(TextSelection.create(transaction.doc, pos)).scrollIntoView());
  return true;
};

/** Puts the caret at the end, in a new paragraph unless the text ends with one. */
export const continueAtEnd: Command = (state, dispatch) => {
  const transaction = state.tr;
  if (state.doc.lastChild?.type !== nodes.paragraph)
    transaction.insert(state.doc.content.size, nodes.paragraph.create());
  dispatch?.(transaction.setSelection(TextSelection.atEnd(transaction.doc)));
  return true;
};

export const clearMarks: Command = ({ tr, selection: { from, to } }, dispatch) => {
  dispatch?.(tr.removeMark(from, to).setStoredMarks([]));
  return true;
};

/** Turns an empty line into a block of source, or adds one after the block. The caret goes to its end. */
export function startSource(type: NodeType, attrs: Attrs | null = null, text = ''): Command {
  return (state, dispatch) => {
    const { $from } = state.selection;
    if (
      !$from.parent.isTextblock ||
      !$from.node(-1).canReplaceWith($from.index(-1), $from.indexAfter(-1), type)
    )
      return false;
    const start = $from.parent.content.size ? $from.after() : $from.before();
    const transaction = state.tr.replaceWith(
      start,
      $from.after(),
      type.create(attrs, text ? state.schema.text(text) : null),
    );
    dispatch?.(
      transaction
        .setSelection(TextSelection.create(transaction.doc, start + 1 + text.length))
        .scrollIntoView(),
    );
    return true;
  };
}
