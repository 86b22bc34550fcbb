import type { Transaction } from 'prosemirror-state';
import { gapsOf, matchesOf } from './text-mapping';

/** Replaces only the characters that differ, so that a peer's change to another line merges. */
export function rewriteBlock(
  transaction: Transaction,
  position: number,
  change: (text: string) => string,
): Transaction {
  const before = transaction.doc.nodeAt(position)?.textContent ?? '';
  const after = change(before);
  for (const [from, to, start, end] of [
    ...gapsOf(matchesOf(before, after, true), before.length, after.length),
  ].reverse())
    transaction.insertText(after.slice(start, end), position + 1 + from, position + 1 + to);
  return transaction;
}
