import type { Node } from 'prosemirror-model';
import { nodes } from '../text/model/schema';
import { statusOf } from '../text/model/tasks';
import { Definitions } from './definitions';
import { needsHtml, writeHtmlBlock } from './tags/blocks';
import { writeInline } from './write-inline';
import { writeTable } from './write-table';

/** What a block needs to know of its surroundings. */
interface Spot {
  readonly definitions: Definitions;
  readonly top: boolean;
  /** The block written before it, and the marker that it used if it is a list. */
  readonly previous: Written | undefined;
  /** The bullet of the item that it is first in. */
  readonly bullet: string;
}

interface Written {
  readonly node: Node;
  readonly text: string;
  readonly marker: string;
}

const OTHER_MARKER: Record<string, string> = { '-': '*', '*': '-', '+': '-', '.': ')', ')': '.' };
const cache = new WeakMap<Node, { key: string; written: Written }>();

/** Empty paragraphs and spaces at the ends of lines have no form in Markdown, and are left out. */
export function writeMarkdown(doc: Node): string {
  const definitions = Definitions.of(doc.children);
  const { signature } = definitions;
  const blocks = writeSiblings(withOneFrontMatter(doc.children), { definitions, top: true }, (node, spot) => {
    // A page is written again after every change, so the blocks that did not change are remembered.
    const key = `${spot.previous?.node.type.name}${spot.previous?.marker}${signature}`;
    const known = cache.get(node);
    const written = known?.key === key ? known.written : write(node, spot);
    cache.set(node, { key, written });
    return written;
  });
  return blocks.length ? `${blocks.map(({ text }) => text).join('\n\n')}\n` : '';
}

/** Two people may each add properties at once, and a merge may put them further down. */
function withOneFrontMatter(blocks: readonly Node[]): readonly Node[] {
  const [first, ...others] = blocks.filter(({ type }) => type === nodes.front_matter);
  if (!first || (!others.length && first === blocks[0])) return blocks;
  const yaml = [first, ...others]
    .map(({ textContent }) => textContent)
    .filter(Boolean)
    .join('\n');
  return [
    first.type.create(null, yaml ? first.type.schema.text(yaml) : null),
    ...blocks.filter(({ type }) => type !== first.type),
  ];
}

function writeSiblings(
  blocks: readonly Node[],
  around: Partial<Spot> & Pick<Spot, 'definitions'>,
  each = write,
): Written[] {
  const written: Written[] = [];
  for (const node of blocks) {
    const previous = written.at(-1);
    const block = each(node, {
      top: false,
      ...around,
      previous,
      bullet: previous ? '' : (around.bullet ?? ''),
    });
    if (block.text) written.push(block);
  }
  return written;
}

function write(node: Node, spot: Spot): Written {
  if (node.type !== nodes.bullet_list && node.type !== nodes.ordered_list)
    return { node, text: blockText(node, spot), marker: '' };
  // Two lists with one marker would be read as one list, and `- - -` as a rule.
  const own = String(node.attrs['marker']);
  const clashes = own === spot.previous?.marker || (own === spot.bullet && !node.firstChild?.textContent);
  const marker = clashes ? (OTHER_MARKER[own] ?? own) : own;
  const items = node.children.map((item, index) => {
    const bullet =
      node.type === nodes.ordered_list
        ? `${Math.min(node.attrs['start'] + index, 999_999_999)}${marker}`
        : marker;
    const blocks = writeSiblings(item.children, { definitions: spot.definitions, bullet });
    const box =
      item.attrs['checked'] === null
        ? ''
        : `[${statusOf(item.attrs) || (item.attrs['checked'] ? 'x' : ' ')}]`;
    const gap = blocks[0]?.node.type === nodes.paragraph && !needsHtml(blocks[0].node) ? ' ' : '\n';
    const text = [box, joined(blocks, item.attrs['loose'])].filter(Boolean).join(gap);
    return prefixed(text, `${bullet} `, ' '.repeat(bullet.length + 1));
  });
  return { node, marker, text: items.join(node.attrs['loose'] ? '\n\n' : '\n') };
}

function blockText(node: Node, spot: Spot): string {
  const { attrs } = node;
  const { definitions } = spot;
  const inner = (blocks = node.children): string => joined(writeSiblings(blocks, { definitions }), true);
  if (needsHtml(node))
    return writeHtmlBlock(node, (children) => writeInline({ children }, 'heading', definitions));
  switch (node.type) {
    case nodes.heading:
      return heading(node, definitions);
    case nodes.rule:
      // At the very top, `---` would open front matter.
      return (
        attrs['marker'] === spot.bullet || (spot.top && !spot.previous && attrs['marker'] === '-')
          ? '_'
          : attrs['marker']
      ).repeat(3);
    case nodes.code_block:
      return code(node, spot);
    case nodes.math_block:
    case nodes.comment_block: {
      const fence = node.type === nodes.math_block ? '$$' : '%%';
      const text = node.textContent;
      return (
        fence + (attrs['hugsStart'] ? '' : '\n') + text + (attrs['hugsEnd'] || !text ? '' : '\n') + fence
      );
    }
    case nodes.front_matter:
      return spot.top
        ? ['---', node.textContent, '---'].filter(Boolean).join('\n')
        : fenced(node.textContent, '`', 'yaml');
    case nodes.quote:
      return prefixed(inner(), '> ', '> ');
    case nodes.callout: {
      const titled = node.firstChild?.type === nodes.paragraph;
      const isDetails = attrs['html'] && attrs['fold'] && attrs['kind'] === 'note';
      const words = titled
        ? writeInline(node.child(0), isDetails ? 'heading' : 'paragraph', definitions)
        : '';
      const body = writeSiblings(node.children.slice(Number(titled)), { definitions });
      if (isDetails) {
        const opening = `<details${attrs['fold'] === '+' ? ' open' : ''}>\n<summary>${words}</summary>`;
        return [opening, joined(body, true), '</details>'].filter(Boolean).join('\n\n');
      }
      const title = `[!${attrs['kind']}]${attrs['fold']} ${words}`.trimEnd();
      const close =
        !attrs['spaced'] && body[0] && (body[0].node.type === nodes.paragraph || interrupts(body[0]));
      return prefixed([title, joined(body, true)].filter(Boolean).join(close ? '\n' : '\n\n'), '> ', '> ');
    }
    case nodes.footnote:
      return prefixed(inner(), `[^${attrs['label']}]: `, '    ');
    case nodes.table:
      return writeTable(node, definitions);
    default:
      return node.type.spec.code
        ? node.textContent
        : node.inlineContent
          ? writeInline(node, 'paragraph', definitions)
          : inner();
  }
}

function heading(node: Node, definitions: Definitions): string {
  const { level, underlined } = node.attrs;
  const text = underlined && level <= 2 ? writeInline(node, 'paragraph', definitions) : '';
  if (text)
    return `${text}\n${(level === 1 ? '=' : '-').repeat(Math.max(3, text.length - text.lastIndexOf('\n') - 1))}`;
  return `${'#'.repeat(level)} ${writeInline(node, 'heading', definitions)}`.replace(/ $/, '');
}

function code({ attrs, textContent: text }: Node, { top, previous }: Spot): string {
  const info = [attrs['language'], attrs['meta']]
    .filter(Boolean)
    .join(' ')
    .replace(/\\|&(?=[#\w]+;)/g, '\\$&')
    .replaceAll('\n', ' ');
  const absorbed =
    previous && (previous.marker || [nodes.code_block, nodes.footnote].includes(previous.node.type));
  const indentable = top && !absorbed && !info && text.trim() && !/^[ \t]*\n|\n[ \t]*$/.test(text);
  if (attrs['fence'] === 'indent' && indentable) return prefixed(text, '    ', '    ');
  return fenced(text, attrs['fence'] === '~' || info.includes('`') ? '~' : '`', info);
}

function fenced(text: string, character: string, info: string): string {
  const runs = text.match(character === '`' ? /`{3,}/g : /~{3,}/g) ?? [];
  const fence = character.repeat(runs.reduce((longest, run) => Math.max(longest, run.length), 2) + 1);
  return [fence + (info.startsWith(character) ? ' ' : '') + info, ...(text ? [text] : []), fence].join('\n');
}

function prefixed(text: string, first: string, rest: string): string {
  return text
    .split('\n')
    .map((line, index) => (line ? (index ? rest : first) + line : (index ? rest : first).trimEnd()))
    .join('\n');
}

/** A blank line inside a list makes the list loose, so a tight one has them only where it must. */
function joined(blocks: readonly Written[], loose: boolean): string {
  return blocks
    .map(
      (block, index) =>
        (index ? (loose || runsInto(blocks[index - 1] as Written, block) ? '\n\n' : '\n') : '') + block.text,
    )
    .join('');
}

function runsInto({ node }: Written, next: Written): boolean {
  if (needsHtml(node)) return true;
  if (node.type === nodes.html_block)
    return !/^\s*<(?:script|pre|style|textarea|[!?])/i.test(node.textContent);
  if (node.type === next.node.type && (node.type === nodes.quote || node.type === nodes.table)) return true;
  if (node.type === nodes.callout || (node.type === nodes.quote && next.node.type === nodes.callout))
    return true;
  let last = node;
  while (last.lastChild?.isBlock) last = last.lastChild;
  const open = [nodes.paragraph, nodes.table_cell, nodes.definition].includes(last.type);
  return open && !(last !== node && next.marker) && !interrupts(next);
}

/** Whether a block can begin on the line after a paragraph. */
function interrupts({ node, text, marker }: Written): boolean {
  if (marker) return /^(?:[-+*]|1[.)]) \S/.test(text);
  if (node.type === nodes.html_block)
    return /^\s*<(?:\/?(?:div|p|table|details|[ou]l|h\d|script|pre|style)\b|[!?])/i.test(text);
  return node.type !== nodes.paragraph && /^(?:#|```|~~~|>|\$\$|%%|\*\*\*|___|\|)/.test(text);
}
