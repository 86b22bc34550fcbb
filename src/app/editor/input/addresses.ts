import type { EditorState, Transaction } from 'prosemirror-state';
import { proseOf } from '../../core/text/model/tags';
import { marks } from '../../core/text/model/schema';

const ADDRESS = /(?<=^|[\s(])(?:https?:\/\/|www\.)[^\s<\ufffc]+$/;

/** As in GFM: the sentence's punctuation is left out, and so is a `)` that the address did not open. */
function withoutPunctuation(address: string): string {
  for (;;) {
    const unopened = address.endsWith(')') && address.split(')').length > address.split('(').length;
    if (!unopened && !/[.,;:!?*_~'"\]]$/.test(address)) return address;
    address = address.slice(0, -1);
  }
}

/** Links the web address that ends at a position, if there is one. */
export function linkAddress(state: EditorState, end: number): Transaction | null {
  const { parent, parentOffset } = state.doc.resolve(end);
  const before = parent.inlineContent
    ? proseOf(parent).slice(Math.max(0, parentOffset - 4000), parentOffset)
    : '';
  const { 0: typed = '', index = 0 } = ADDRESS.exec(before) ?? {};
  const text = withoutPunctuation(typed);
  const href = text.startsWith('www') ? `http://${text}` : text;
  // After `](` it is the address of a link that is still being typed.
  if (!/^\w+(?::\/\/|\.)[\p{L}\p{N}]/u.test(text) || before.slice(0, index).endsWith('](')) return null;
  const start = end - typed.length;
  return state.tr.addMark(start, start + text.length, marks.link.create({ href, form: 'bare' }));
}
