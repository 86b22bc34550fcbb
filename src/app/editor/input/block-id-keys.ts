import { Plugin, TextSelection, type EditorState } from 'prosemirror-state';
import { FROM_STORE } from '../../core/text/binding/text-binding';
import { blockIdIn } from '../../core/text/model/block-ids';
import { proseOf } from '../../core/text/model/tags';

/** From the space before the ID of the caret's block to the block's end. */
function idRange({ selection: { $from, empty } }: EditorState): { from: number; to: number } | null {
  const mayHaveOne = empty && $from.parent.lastChild?.text?.includes('^');
  const offset = mayHaveOne && blockIdIn(proseOf($from.parent))?.offset;
  return offset ? { from: $from.start() + offset - 1, to: $from.end() } : null;
}

/** An ID counts only at the end of its block. So typing there goes before it, and Enter just before it comes after. */
export function blockIdKeys(): Plugin<boolean> {
  const plugin: Plugin<boolean> = new Plugin<boolean>({
    // Whether the caret came here by typing, and so may be writing the ID itself.
    state: {
      init: () => false,
      apply: (transaction, typing) =>
        transaction.getMeta(FROM_STORE)
          ? typing
          : transaction.docChanged || (typing && !transaction.selectionSet),
    },
    props: {
      handleTextInput: (view, from, to, text) => {
        const { state } = view;
        const range = !plugin.getState(state) && !view.composing && from === to && idRange(state);
        if (!range || from !== range.to) return false;
        view.dispatch(state.tr.setSelection(TextSelection.create(state.doc, range.from)).insertText(text));
        return true;
      },
      handleKeyDown: ({ state, dispatch }, { key, shiftKey }) => {
        const range = key === 'Enter' && !shiftKey && idRange(state);
        if (range && state.selection.from === range.from)
          dispatch(state.tr.setSelection(TextSelection.create(state.doc, range.to)));
        return false;
      },
    },
  });
  return plugin;
}
