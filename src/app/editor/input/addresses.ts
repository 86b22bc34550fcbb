import type { EditorState, Transaction } from 'prosemirror-state';
import { proseOf } from '../../core/text/model/tags';
import { marks } from '../../core/text/model/schema';
import { linksIn } from '../links/web-links';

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
  const href = hrefOf(text);
  // After `](` it is the address of a link that is still being typed.
  if (!/^\w+(?::\/\/|\.)[\p{L}\p{N}]/u.test(text) || before.slice(0, index).endsWith('](')) return null;
  const start = end - typed.length;
  return state.tr.addMark(start, start + text.length, marks.link.create({ href, form: 'bare' }));
}

function hrefOf(text: string): string | null {
  if (/^(?:https?:\/\/|mailto:)./.test(text)) return text;
  return /^www\../.test(text) ? `http://${text}` : /^[^@]+@[^@]+\.\w+$/.test(text) ? `mailto:${text}` : null;
}

/** A link that shows its own address leads where it reads, also after an edit in it or at its end. */
export function followAddresses(transaction: Transaction, position: number): void {
  const $at = transaction.doc.resolve(position);
  const { parent } = $at;
  for (const { from, to, mark } of linksIn($at).filter((each) => each.mark.attrs['form'] === 'bare')) {
    const rest = parent.textBetween(from - $at.start(), parent.content.size, '', '\n');
    const word = /^\S*/.exec(rest.slice(0, to - from))?.[0] ?? '';
    const more = (word.length === to - from && /^[!-;=-~]*/.exec(rest.slice(word.length))?.[0]) || '';
    if (position < from || position > to + more.length) continue;
    const text = withoutPunctuation(word + more);
    const href = hrefOf(text);
    if (href === mark.attrs['href'] && text.length === to - from) continue;
    transaction.removeMark(from, to, marks.link);
    if (href) transaction.addMark(from, from + text.length, marks.link.create({ ...mark.attrs, href }));
  }
}
