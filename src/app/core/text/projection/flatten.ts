import type { Fragment, Node } from 'prosemirror-model';
import { CLOSING } from '../flat/table-parts';
import {
  NO_FIELDS,
  PARAGRAPH,
  type InlineToken,
  type Marker,
  type StoredElement,
  type Token,
} from '../flat/tokens';
import { nodes } from '../model/schema';
import { formatsOf, isLeafBlock, storedElement } from './stored-form';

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
      if (node.type === nodes.table) {
        placeTablePart(placed, node, position, { path, opens });
        opens = 0;
        return;
      }
      if (!isLeafBlock(node.type)) {
        opens++;
        visit(node.content, position + 1, [...path, element]);
        return;
      }
      const marker = { type: element.type, attrs: element.attrs ?? NO_FIELDS, path, opens };
      placed.push({ position, token: { kind: 'marker', marker } });
      opens = 0;
      placeInline(placed, node, position);
    });
  };
  visit(blocks, start, []);
  return placed;
}

function placeInline(placed: Placed<Token>[], block: Node, position: number): void {
  block.forEach((child, at) => placed.push({ position: position + 1 + at, token: inlineToken(child) }));
}

function placeTablePart(placed: Placed<Token>[], node: Node, position: number, nest?: Partial<Marker>): void {
  const place = (at: number, fields: Partial<Marker>): number =>
    placed.push({ position: at, token: { kind: 'marker', marker: { ...PARAGRAPH, ...fields } } });
  place(position, { ...storedElement(node), ...nest });
  if (node.isTextblock) placeInline(placed, node, position);
  else node.forEach((child, at) => placeTablePart(placed, child, position + 1 + at));
  place(position + node.nodeSize - 1, { type: CLOSING[node.type.name] });
}

export function inlineToken(node: Node): InlineToken {
  const formats = formatsOf(node.marks);
  if (node.text !== undefined) return { kind: 'text', text: node.text, formats };
  // One stored character for both, so that turning a paragraph into code and back rewrites nothing.
  if (node.type === nodes.line_break) return { kind: 'text', text: '\n', formats };
  return { kind: 'atom', atom: storedElement(node), formats };
}
