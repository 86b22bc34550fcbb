import { Fragment, type Node } from 'prosemirror-model';
import { checkLength } from '../text/model/limits';
import { marks, nodes } from '../text/model/schema';
import { Definitions } from './definitions';
import { guardNesting } from './nesting-guard';
import { readBlocks, sourceBlock, type SourceBlock } from './read-blocks';
import { SOFT } from './read-inline';
import { lineStart, SLICE, slices } from './slices';

const FRONT_MATTER = /^---[ \t]*\n(?:((?=\s*(?:#|[^\n]*:))[^]*?)\n)??---[ \t]*(?=\n|$)/;

export function normalisedSource(text: string): string {
  return text
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\0', '\ufffd');
}

/** Throws a `LimitError` on a text that is too long or too deeply nested. */
export function readMarkdown(text: string): Node {
  checkLength(text.length);
  return documentOf(readSource(normalisedSource(text)));
}

export function documentOf(blocks: readonly SourceBlock[]): Node {
  return nodes.doc.create(null, blocks.length ? blocks.map(({ node }) => node) : nodes.paragraph.create());
}

/** `source` is normalised. With `outside`, it is a later part of a text that has those definitions. */
export function readSource(source: string, outside?: Definitions): SourceBlock[] {
  const steps = readInSteps(source, outside);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Yields the share that is done after each slice, so that a caller can stay responsive. */
export function* readInSteps(source: string, outside?: Definitions): Generator<number, SourceBlock[]> {
  guardNesting(source);
  const front = outside ? null : FRONT_MATTER.exec(source);
  const start = front?.[0].length ?? 0;
  const definitions = outside ?? new Definitions();
  const passes = !outside && source.length - start > SLICE && source.includes(']:') ? 2 : 1;
  // A label may be used in one slice and defined in a later one.
  for (const { tree, offset } of passes > 1 ? slices(source, start, definitions) : []) {
    definitions.addTree(tree);
    yield offset / source.length / passes;
  }
  const blocks: SourceBlock[] = front
    ? [{ node: sourceBlock(nodes.front_matter, front[1] ?? ''), start: 0 }]
    : [];
  for (const { tree, text, offset, continues } of slices(source, start, definitions)) {
    definitions.addTree(tree);
    readBlocks(tree.children, { source: text, definitions }).forEach(({ node, start }, index) => {
      const last = continues && !index && blocks.at(-1)?.node.type === node.type ? blocks.pop() : undefined;
      blocks.push(
        last
          ? { ...last, node: rejoined(last.node, node) }
          : { node, start: offset + lineStart(text, start) },
      );
    });
    yield (passes - 1 + offset / source.length) / passes;
  }
  return blocks;
}

function rejoined(first: Node, rest: Node): Node {
  const seam = first.inlineContent
    ? nodes.line_break.create(null, null, [marks.spelling.create({ as: SOFT })])
    : null;
  return first.copy(first.content.append(Fragment.from(seam)).append(rest.content));
}
