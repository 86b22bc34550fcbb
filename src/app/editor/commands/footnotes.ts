import type { Node } from 'prosemirror-model';
import { Selection, type Command, type Transaction } from 'prosemirror-state';
import { nodes } from '../../core/text/model/schema';

export function findFootnote(doc: Node, label: string): number | null {
  let found: number | null = null;
  doc.descendants((node, position) => {
    if (node.type === nodes.footnote && String(node.attrs['label']).toLowerCase() === label.toLowerCase())
      found ??= position;
    return !node.isTextblock;
  });
  return found;
}

/** Puts a footnote's mark in place of a range, and adds the note at the end if the page lacks it. */
export function withFootnote(transaction: Transaction, from: number, to: number, label: string): Transaction {
  transaction.replaceWith(from, to, nodes.footnote_mark.create({ label }));
  if (findFootnote(transaction.doc, label) !== null) return transaction;
  return transaction.insert(
    transaction.doc.content.size,
    nodes.footnote.create({ label }, nodes.paragraph.create()),
  );
}

export const addFootnote: Command = (state, dispatch) => {
  const { $to, to } = state.selection;
  if (!$to.parent.type.contentMatch.matchType(nodes.footnote_mark)) return false;
  let number = 1;
  while (findFootnote(state.doc, String(number)) !== null) number++;
  const transaction = withFootnote(state.tr, to, to, String(number));
  dispatch?.(transaction.setSelection(Selection.atEnd(transaction.doc)).scrollIntoView());
  return true;
};
