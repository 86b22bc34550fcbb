import type { Fragment, Node } from 'prosemirror-model';
import { nodes } from './schema';
import { formatsOf, isLeafBlock, storedElement } from './stored-form';
import { NO_FIELDS, type InlineToken, type StoredElement, type Token } from './tokens';

/** A token and where it stands in a ProseMirror document. A marker stands at its block's opening. */
export interface Placed<T> {
  readonly position: number;
  readonly token: T;
}

/** The flat form of a document. `project` is its inverse. */
export function flatten(doc: Node): Token[] {
  return placeTokens(doc.content, 0).map(({ token }) => token);
}

/** Flattens top-level blocks, the first of which stands at `start`. */
export function placeTokens(blocks: Fragment, start: number): Placed<Token>[] {
  const placed: Placed<Token>[] = [];
  let opens = 0;
  const visit = (content: Fragment, base: number, path: readonly StoredElement[]): void => {
    content.forEach((node, offset) => {
      const position = base + offset;
      const element = storedElement(node);
      if (!isLeafBlock(node.type)) {
        opens++;
        visit(node.content, position + 1, [...path, element]);
        return;
      }
      const marker = { type: element.type, attrs: element.attrs ?? NO_FIELDS, path, opens };
      placed.push({ position, token: { kind: 'marker', marker } });
      opens = 0;
      node.forEach((child, at) => placed.push({ position: position + 1 + at, token: inlineToken(child) }));
    });
  };
  visit(blocks, start, []);
  return placed;
}

export function inlineToken(node: Node): InlineToken {
  const formats = formatsOf(node.marks);
  if (node.text !== undefined) return { kind: 'text', text: node.text, formats };
  // One stored character for both, so that turning a paragraph into code and back rewrites nothing.
  if (node.type === nodes.line_break) return { kind: 'text', text: '\n', formats };
  return { kind: 'atom', atom: storedElement(node), formats };
}
