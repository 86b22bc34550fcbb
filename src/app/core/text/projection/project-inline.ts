import type { Node } from 'prosemirror-model';
import type { InlineToken } from '../flat/tokens';
import { nodes, schema } from '../model/schema';
import { atomMarkup, marksOf } from './stored-form';

export function inlineNodes(token: InlineToken): Node[] {
  const marks = marksOf(token.formats);
  if (token.kind === 'atom') {
    const { type, attrs } = atomMarkup(token.atom);
    return [type.create(attrs, null, marks)];
  }
  return token.text
    .split(/(\n)/)
    .filter(Boolean)
    .map((text) => (text === '\n' ? nodes.line_break.create(null, null, marks) : schema.text(text, marks)));
}
