import type { PluginKey, StateField } from 'prosemirror-state';
import { DecorationSet, type Decoration, type EditorView } from 'prosemirror-view';
import { readCaret } from '../context/caret';

/** Decorations that move with the text until a transaction carries new ones under `key`. */
export function decorationState(key: PluginKey<DecorationSet>): StateField<DecorationSet> {
  return {
    init: () => DecorationSet.empty,
    apply: (transaction, shown) =>
      (transaction.getMeta(key) as DecorationSet | undefined) ??
      shown.map(transaction.mapping, transaction.doc),
  };
}

/** Replaces those under `key`. */
export function showDecorations(
  view: EditorView,
  key: PluginKey<DecorationSet>,
  decorations: Decoration[],
): void {
  const { doc } = view.state;
  readCaret(view);
  // Typing that was read with the caret has moved the text, and brings a new round of decorations.
  if (view.state.doc === doc)
    view.dispatch(view.state.tr.setMeta(key, DecorationSet.create(doc, decorations)));
}
