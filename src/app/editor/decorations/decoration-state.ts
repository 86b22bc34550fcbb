import type { PluginKey, StateField } from 'prosemirror-state';
import { DecorationSet } from 'prosemirror-view';

/** Decorations that move with the text until a transaction carries new ones under `key`. */
export function decorationState(key: PluginKey<DecorationSet>): StateField<DecorationSet> {
  return {
    init: () => DecorationSet.empty,
    apply: (transaction, shown) =>
      (transaction.getMeta(key) as DecorationSet | undefined) ??
      shown.map(transaction.mapping, transaction.doc),
  };
}
