import type { Blockquote, Code, ListItem, RootContent, Table } from 'mdast';
import { Fragment, type Attrs, type Node, type NodeType } from 'prosemirror-model';
import { checkNesting } from '../text/model/limits';
import { nodes, schema } from '../text/model/schema';
import { STATUSES, taskFor } from '../text/model/tasks';
import { readInline, type ReadContext } from './read-inline';
import { endOf, readTree, startOf } from './read-tree';
import { readHtmlBlock } from './tags/blocks';
import { withCellItems } from './tags/cell-items';
import { detailsAt, type Details } from './tags/details';

/** A block, and where it starts in the source. */
export interface SourceBlock {
  readonly node: Node;
  readonly start: number;
}

const CALLOUT = /^\[!([\p{L}\p{N}_-]+)\]([+-]?)[ \t]*/u;

export function sourceBlock(type: NodeType, text: string, attrs?: Attrs): Node {
  return type.create(attrs, text ? schema.text(text) : null);
}

export function readBlocks(children: readonly RootContent[], context: ReadContext, depth = 0): SourceBlock[] {
  checkNesting(depth);
  const blocks: SourceBlock[] = [];
  let next = 0;
  children.forEach((child, index) => {
    if (index < next) return;
    const details = detailsAt(children, index);
    const node = details ? readDetails(details, context, depth) : readBlock(child, context, depth);
    next = (details?.last ?? index) + 1;
    const last = blocks.at(-1);
    const adjacent = child.position?.start.line === (children[index - 1]?.position?.end.line ?? 0) + 1;
    if (
      adjacent &&
      last?.node.type === node.type &&
      (node.type === nodes.definition || node.type === nodes.abbreviation)
    ) {
      blocks[blocks.length - 1] = {
        ...last,
        node: sourceBlock(node.type, `${last.node.textContent}\n${node.textContent}`),
      };
    } else {
      blocks.push({ node, start: startOf(child) });
    }
  });
  return blocks;
}

/** Markdown that stands inside HTML, and is one line of text whatever it begins with. */
function readLine(text: string, { definitions }: ReadContext): readonly Node[] {
  const source = `. ${text.replace(/\s*\n\s*/g, ' ')}`;
  const [block] = readTree(source, definitions.known).children;
  const content = Fragment.from(
    block?.type === 'paragraph' ? readInline(block.children, { source, definitions }) : [],
  );
  return content.cut(Math.min(2, content.size)).content;
}

function readDetails({ open, title, lead, body }: Details, context: ReadContext, depth: number): Node {
  const { definitions } = context;
  return nodes.callout.create({ fold: open ? '+' : '-', html: true }, [
    nodes.paragraph.create(null, readLine(title, context)),
    ...(lead ? inside(readTree(lead, definitions.known).children, { source: lead, definitions }, depth) : []),
    ...(body.length ? inside(body, context, depth) : []),
  ]);
}

function inside(children: readonly RootContent[], context: ReadContext, depth: number): Node[] {
  return children.length
    ? readBlocks(children, context, depth + 1).map(({ node }) => node)
    : [nodes.paragraph.create()];
}

function readBlock(block: RootContent, context: ReadContext, depth: number): Node {
  const opening = context.source.slice(startOf(block), startOf(block) + 16);
  switch (block.type) {
    case 'paragraph':
      return nodes.paragraph.create(null, readInline(block.children, context));
    case 'heading': {
      const underlined = block.position?.start.line !== block.position?.end.line;
      return nodes.heading.create({ level: block.depth, underlined }, readInline(block.children, context));
    }
    case 'thematicBreak':
      return nodes.rule.create({ marker: /[-*_]/.exec(opening)?.[0] });
    case 'code':
      return readCode(block, opening);
    case 'html':
      return (
        readHtmlBlock(block.value, (text) => readLine(text, context)) ??
        sourceBlock(nodes.html_block, block.value.replace(/\n$/, ''))
      );
    case 'definition':
      return sourceBlock(nodes.definition, block.data?.source ?? '');
    case 'verbatimBlock':
      return readVerbatim(block.value);
    case 'blockquote':
      return readQuote(block, context, depth);
    case 'footnoteDefinition': {
      const label = context.source.slice(startOf(block) + 2, context.source.indexOf(']:', startOf(block)));
      return nodes.footnote.create({ label }, inside(block.children, context, depth));
    }
    case 'list': {
      const items = block.children.map((item) => readItem(item, context, depth));
      const attrs = { loose: !!block.spread, start: block.start ?? 1, marker: /[-+*.)]/.exec(opening)?.[0] };
      return (block.ordered ? nodes.ordered_list : nodes.bullet_list).create(attrs, items);
    }
    case 'table':
      return readTable(block, context);
    default:
      return sourceBlock(nodes.html_block, context.source.slice(startOf(block), endOf(block)));
  }
}

function readCode({ value, lang, meta }: Code, opening: string): Node {
  const fence =
    /^(?:```|~~~)/.test(opening) && !value.startsWith(opening)
      ? opening[0]
      : /^\s/.test(opening)
        ? 'indent'
        : '`';
  return sourceBlock(nodes.code_block, value, { language: lang ?? '', meta: meta ?? '', fence });
}

function readVerbatim(source: string): Node {
  if (source.startsWith('*')) return sourceBlock(nodes.abbreviation, source);
  const [, before, text = '', after] =
    /^([ \t]*\n)?(.*?)(\n[ \t]*)?$/s.exec(source.trimEnd().slice(2, -2)) ?? [];
  const type = source.startsWith('$') ? nodes.math_block : nodes.comment_block;
  return sourceBlock(type, text, { hugsStart: !before, hugsEnd: !after && !!text });
}

function readItem(item: ListItem, context: ReadContext, depth: number): Node {
  const content = inside(item.children, context, depth);
  const [first] = content;
  const loose = !!item.spread;
  // GFM wants text after the box, and knows no status.
  const line = first?.type === nodes.paragraph && item.checked === null ? item.children[0] : undefined;
  const opening = context.source.slice(startOf(line), Math.min(endOf(line), startOf(line) + 4));
  const [box, mark = ''] = /^\[(.)\] ?$/.exec(opening) ?? [];
  const isBox = Object.hasOwn(STATUSES, mark) || (box?.length === 3 && /[ xX]/.test(mark));
  if (!first || !box || !isBox || !first.firstChild?.text?.startsWith(box))
    return nodes.item.create({ checked: item.checked ?? null, loose }, content);
  return nodes.item.create({ ...taskFor(mark), loose }, content.with(0, first.cut(box.length)));
}

function readQuote(quote: Blockquote, context: ReadContext, depth: number): Node {
  const [first, ...rest] = inside(quote.children, context, depth) as [Node, ...Node[]];
  const lead =
    first.type === nodes.paragraph && !first.firstChild?.marks.length ? first.firstChild?.text : undefined;
  const [opening, kind, fold] = CALLOUT.exec(lead ?? '') ?? [];
  if (!opening) return nodes.quote.create(null, [first, ...rest]);

  const line = first.content.cut(opening.length).content;
  const end = line.findIndex(({ type }) => type === nodes.line_break);
  const parts = end < 0 ? [line] : [line.slice(0, end), line.slice(end + 1)];
  const [title, next] = quote.children;
  const spaced = end < 0 && (next?.position?.start.line ?? 0) > (title?.position?.end.line ?? 0) + 1;
  return nodes.callout.create({ kind, fold, spaced }, [
    ...parts.map((part) => first.copy(Fragment.from(part))),
    ...rest,
  ]);
}

function readTable(table: Table, context: ReadContext): Node {
  const aligns = table.align ?? [];
  const rows = table.children.map(({ children }) => {
    const cells = aligns.map((align, index) =>
      nodes.table_cell.create(
        { column: `c${index}`, align },
        withCellItems(readInline(children[index]?.children ?? [], { ...context, inCell: true })),
      ),
    );
    const surplus = children[aligns.length]
      ? context.source.slice(startOf(children[aligns.length]), endOf(children.at(-1)))
      : '';
    return nodes.table_row.create({ surplus: surplus.replace(/^\||(?<!\\)\|\s*$/g, '').trim() }, cells);
  });
  return nodes.table.create(null, rows);
}
