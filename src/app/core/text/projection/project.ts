import type { Node, NodeType } from 'prosemirror-model';
import { containerKind, type Marker, type Token } from '../flat/tokens';
import { nodes, schema } from '../model/schema';
import { LeafList, type Leaf } from './leaf-list';
import { linesOf, type Line } from './lines';
import { inlineNodes } from './project-inline';
import { projectTable } from './project-table';
import { containerMarkup, leafMarkup, type Markup } from './stored-form';

/** Deeper containers are not shown (their text is), so that no stored path can overflow the stack. */
export const MAX_DEPTH = 256;

/** What an atom looks like inside code, where only characters fit. */
const OBJECT_REPLACEMENT = '\ufffc';

export interface Projection {
  readonly blocks: Node[];
  readonly leaves: Leaf[];
}

interface Level extends Markup<NodeType> {
  readonly opens: boolean;
}

/** The document that a sequence of tokens shows. Total: every sequence gives a valid document. */
export function project(tokens: Iterable<Token>): Node {
  return nodes.doc.create(null, projectLines(linesOf(tokens)).blocks);
}

export function projectLines(lines: Iterable<Line>): Projection {
  const blocks: Node[] = [];
  const list = new LeafList();
  const open: (Level & { children: Node[] })[] = [];
  const add = (node: Node): void => void (open.at(-1)?.children ?? blocks).push(node);
  const closeTo = (depth: number): void => {
    for (const level of open.slice(depth).reverse()) {
      open.pop();
      add(level.type.create(level.attrs, level.children));
      list.position++;
    }
  };

  for (const line of lines) {
    const levels = levelsOf(line.marker);
    closeTo(sharedDepth(open, levels));
    for (const level of levels.slice(open.length)) {
      open.push({ ...level, children: [] });
      list.position++;
    }
    if (line.parts) {
      add(projectTable(line.parts, list));
      continue;
    }
    const node = leafNode(line);
    add(node);
    list.show(line, node.content.size);
    list.position += node.isLeaf ? 0 : 1;
  }
  closeTo(0);
  return { blocks, leaves: list.leaves };
}

/** Whether `next` belongs to the same top-level block as the line before it. */
export function continuesBlock(previous: Marker, next: Marker): boolean {
  return next.path.length > 0 && sharedDepth(levelsOf(previous), levelsOf(next)) > 0;
}

function sharedDepth(open: readonly Level[], levels: readonly Level[]): number {
  const first = levels.findIndex(
    (level, depth) =>
      level.opens || containerKind(level.type.name) !== containerKind(open[depth]?.type.name ?? ''),
  );
  return first < 0 ? levels.length : first;
}

/** A marker's containers, with whatever the schema needs between them (an item in a list, say). */
function levelsOf({ path, opens }: Marker): Level[] {
  const levels: Level[] = [];
  const makeRoomFor = (type: NodeType, opensHere: boolean): void => {
    const parent = levels.at(-1)?.type ?? nodes.doc;
    for (const wrapper of parent.contentMatch.findWrapping(type) ?? []) {
      levels.push({ type: wrapper, attrs: null, opens: opensHere });
    }
  };
  path.slice(0, MAX_DEPTH).forEach((element, depth) => {
    const level = { ...containerMarkup(element), opens: depth >= path.length - opens };
    makeRoomFor(level.type, level.opens);
    levels.push(level);
  });
  if (levels.length) makeRoomFor(nodes.paragraph, true);
  return levels;
}

function leafNode({ marker, inline }: Line): Node {
  const { type, attrs } = leafMarkup(marker);
  if (!type.spec.code) return type.create(attrs, inline.flatMap(inlineNodes));
  const code = inline.map((token) => (token.kind === 'text' ? token.text : OBJECT_REPLACEMENT)).join('');
  return type.create(attrs, code ? schema.text(code) : null);
}
