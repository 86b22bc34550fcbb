import { setBlockType, wrapIn } from 'prosemirror-commands';
import type { Attrs, MarkType, Node, NodeType, ResolvedPos } from 'prosemirror-model';
import { TextSelection, type Command, type EditorState } from 'prosemirror-state';
import { liftTarget } from 'prosemirror-transform';
import { marks, nodes } from '../../core/text/model/schema';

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

/** Puts the caret at the end, in a new paragraph unless the text ends with one. */
export const continueAtEnd: Command = (state, dispatch) => {
  const transaction = state.tr;
  if (state.doc.lastChild?.type !== nodes.paragraph)
    transaction.insert(state.doc.content.size, nodes.paragraph.create());
  dispatch?.(transaction.setSelection(TextSelection.atEnd(transaction.doc)).scrollIntoView());
  return true;
};

/** With no colour, the mark is taken off. */
export function setColour(type: MarkType, colour: string | null): Command {
  return ({ tr, selection: { empty, ranges } }, dispatch) => {
    const mark = colour === null ? null : type.create({ colour });
    if (empty) tr.removeStoredMark(type);
    if (empty && mark) tr.addStoredMark(mark);
    for (const { $from, $to } of empty ? [] : ranges) {
      if (mark) tr.addMark($from.pos, $to.pos, mark);
      else tr.removeMark($from.pos, $to.pos, type);
    }
    dispatch?.(tr);
    return true;
  };
}

export function alignBlocks(align: string | null): Command {
  return ({ tr, doc, selection: { from, to } }, dispatch) => {
    doc.nodesBetween(from, to, ({ type, attrs }, position) => {
      if ((type === nodes.paragraph || type === nodes.heading) && attrs['align'] !== align)
        tr.setNodeAttribute(position, 'align', align);
    });
    dispatch?.(tr);
    return true;
  };
}

/** At the edge of a line there is no character to pass, so the arrow first only leaves the code. */
export function leaveInlineCode(direction: -1 | 1): Command {
  return (state, dispatch) => {
    const { $from, empty } = state.selection;
    const next = direction < 0 ? $from.nodeBefore : $from.nodeAfter;
    if (!empty || (next && next.type !== nodes.line_break) || !hasMark(marks.code)(state)) return false;
    dispatch?.(state.tr.removeStoredMark(marks.code));
    return true;
  };
}

export const clearMarks: Command = ({ tr, selection: { ranges } }, dispatch) => {
  for (const { $from, $to } of ranges) tr.removeMark($from.pos, $to.pos);
  dispatch?.(tr.setStoredMarks([]));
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
