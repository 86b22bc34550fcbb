import { Plugin, PluginKey, type Command, type Transaction } from 'prosemirror-state';
import type { EditorView } from 'prosemirror-view';
import { FROM_STORE } from '../../core/text/binding/text-binding';

/**
 * A shortcut that the next key has a say in. `_private_` is italic until a `v` follows, and a closing fence has
 * already done what the Enter after it would.
 */
export interface Tentative {
  /** What the shortcut made. It ends at the caret. */
  readonly from: number;
  readonly to: number;
  readonly takesEnter?: true;
  /** Puts the punctuation back, if the text that is typed next calls for that. */
  takeBack?(transaction: Transaction, made: Tentative, next: string): void;
}

const key = new PluginKey<Tentative | null>('tentative');

export const tentatively = (transaction: Transaction, made: Tentative): Transaction =>
  transaction.setMeta(key, made);

export function tentativeShortcuts(): Plugin {
  return new Plugin<Tentative | null>({
    key,
    state: {
      init: () => null,
      apply: (transaction, made) => {
        const given = transaction.getMeta(key) as Tentative | undefined;
        if (given || !made || transaction.getMeta('appendedTransaction')) return given ?? made;
        if (!transaction.getMeta(FROM_STORE))
          return transaction.docChanged || transaction.selectionSet ? null : made;
        const { before, doc, mapping } = transaction;
        const [from, to] = [mapping.map(made.from, 1), mapping.map(made.to, -1)];
        return from <= to && doc.slice(from, to).eq(before.slice(made.from, made.to))
          ? { ...made, from, to }
          : null;
      },
    },
  });
}

/** Whether it changed the text. */
export function reconsider(view: EditorView, next: string): boolean {
  const { tr, selection } = view.state;
  const made = key.getState(view.state);
  if (made && selection.empty && selection.from === made.to) made.takeBack?.(tr, made, next);
  if (tr.docChanged) view.dispatch(tr);
  return tr.docChanged;
}

export const skipEnter: Command = (state, dispatch) => {
  const made = key.getState(state);
  if (!made?.takesEnter || state.selection.from !== made.to) return false;
  dispatch?.(state.tr.setSelection(state.selection));
  return true;
};
