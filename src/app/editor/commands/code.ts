import {
  Selection,
  TextSelection,
  type Command,
  type EditorState,
  type Transaction,
} from 'prosemirror-state';
import { nodes } from '../../core/text/model/schema';

/** Deletes the end of a block of source from a position on, and goes on in a paragraph below it. */
export function closedAt(state: EditorState, from: number): Transaction {
  const transaction = state.tr
    .delete(from, state.selection.$from.end())
    .insert(from + 1, nodes.paragraph.create());
  return transaction.setSelection(TextSelection.create(transaction.doc, from + 2)).scrollIntoView();
}

/** The new line is indented as this one, until the second blank line. Enter on a third one at the end leaves the block. */
export const enterInCode: Command = (state, dispatch) => {
  const { $from, $to, from, to } = state.selection;
  if (!$from.parent.type.spec.code || !$from.sameParent($to)) return false;
  const before = $from.parent.textBetween(0, $from.parentOffset);
  const lines = before.split('\n').slice(-4);
  const blank = lines.length - 1 - lines.findLastIndex((line, index) => line.trim() || !index);
  if (blank === 3 && from === $from.end()) {
    dispatch?.(closedAt(state, from - lines.slice(1).join('\n').length - 1));
    return true;
  }
  const line = lines.at(-1) ?? '';
  const indentation = blank > 1 ? '' : line.slice(0, line.length - line.trimStart().length);
  const trailing = !line.trim() && !/^[^\n]/.test($to.nodeAfter?.text ?? '');
  dispatch?.(
    state.tr.insertText(`\n${indentation}`, trailing ? from - line.length : from, to).scrollIntoView(),
  );
  return true;
};

/** An arrow goes on into a new paragraph where a page ends or begins with source. */
export function leaveCodeByArrow(direction: -1 | 1): Command {
  return (state, dispatch, view) => {
    const { $from, empty } = state.selection;
    const { type } = $from.parent;
    if (!empty || !type.spec.code || (direction < 0 && type === nodes.front_matter)) return false;
    const edge = direction < 0 ? $from.before() : $from.after();
    if (
      Selection.findFrom(state.doc.resolve(edge), direction) ||
      !view?.endOfTextblock(direction < 0 ? 'up' : 'down')
    )
      return false;
    const position = direction < 0 ? 0 : state.doc.content.size;
    const transaction = state.tr.insert(position, nodes.paragraph.create());
    dispatch?.(
      transaction.setSelection(TextSelection.create(transaction.doc, position + 1)).scrollIntoView(),
    );
    return true;
  };
}

/** A caret types the indentation. A selection, or going outwards, moves whole lines. */
export function indentCode(outwards: boolean, indentation: (state: EditorState) => string): Command {
  return (state, dispatch) => {
    const { $from, $to, empty } = state.selection;
    if (!$from.parent.type.spec.code || !$from.sameParent($to)) return false;
    const transaction = state.tr;
    const code = $from.parent.textContent;
    const first = code.slice(0, $from.parentOffset).lastIndexOf('\n') + 1;
    const lines = [...code.matchAll(/^(?:\t| {0,4})/gm)].filter(
      ({ index }) => index === first || (index > first && index < $to.parentOffset),
    );
    if (empty && !outwards) transaction.insertText(indentation(state));
    for (const { 0: indent, index } of empty && !outwards ? [] : lines.reverse()) {
      const start = $from.start() + index;
      if (outwards) transaction.delete(start, start + indent.length);
      else transaction.insert(start, state.schema.text(indentation(state)));
    }
    dispatch?.(transaction);
    return true;
  };
}
