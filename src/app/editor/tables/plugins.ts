import type { Node } from 'prosemirror-model';
import { Plugin, TextSelection, type Transaction } from 'prosemirror-state';
import { tableEditing } from 'prosemirror-tables';
import { Decoration, DecorationSet } from 'prosemirror-view';
import { isTyping } from '../../core/text/binding/step-ranges';
import { isCovered, mergesOf, spansAt } from '../../core/text/model/merged-cells';
import { nodes } from '../../core/text/model/schema';
import { fitted } from './selection';

export function tablePlugins(): Plugin[] {
  const library = tableEditing({ allowTableNodeSelection: false }).spec;
  return [
    new Plugin({
      ...library,
      appendTransaction: (all, _before, state) => {
        const selection = fitted(state.selection);
        if (selection) return state.tr.setSelection(selection);
        // Given the same state twice, the library only mends the selection, and does not search the page for tables.
        return state.selection instanceof TextSelection
          ? null
          : library.appendTransaction?.(all, state, state);
      },
    }),
    mergedCells(),
  ];
}

/** Draws merged cells. */
export function mergedCells(): Plugin {
  return new Plugin<DecorationSet>({
    state: {
      init: (_config, { doc }) => merges(doc),
      apply: (transaction, shown) => {
        if (!transaction.docChanged) return shown;
        return keepsMerges(transaction)
          ? shown.map(transaction.mapping, transaction.doc)
          : merges(transaction.doc);
      },
    },
    props: {
      decorations(state) {
        return this.getState(state);
      },
    },
  });
}

function keepsMerges(transaction: Transaction): boolean {
  if (!isTyping(transaction)) return false;
  const { from } = transaction.steps[0] as unknown as { from: number };
  return ![transaction.before, transaction.doc].some((doc) => isCovered(doc.resolve(from)));
}

function merges(doc: Node): DecorationSet {
  const decorations: Decoration[] = [];
  doc.descendants((table, position) => {
    if (table.type !== nodes.table) return !table.isTextblock;
    for (const { top, left, bottom, right } of mergesOf(table)) {
      for (let row = top; row < bottom; row++) {
        const $row = doc.resolve(doc.resolve(position + 1).posAtIndex(row) + 1);
        for (let column = left; column < right; column++) {
          const attributes = spansAt(table, row, column) ?? { class: 'covered' };
          decorations.push(Decoration.node($row.posAtIndex(column), $row.posAtIndex(column + 1), attributes));
        }
      }
    }
    return false;
  });
  return DecorationSet.create(doc, decorations);
}
