import type { Mark, Node } from 'prosemirror-model';
import {
  attribute,
  descendants,
  find,
  isElement,
  parseHtml,
  textIn,
  type HtmlElement,
} from '../../html/element';
import { readHtml } from '../../html/read-html';
import { escapeHtml, tableRows, tag } from '../../html/write-html';
import { mergesOf } from '../../text/model/merged-cells';
import { marks, nodes } from '../../text/model/schema';
import { colourTags } from './coloured';
import { imageFromTag, imageTag } from './images';

// Blocks that Markdown cannot say: aligned text, and tables with merged or coloured cells. They are written as HTML, in
// which no app reads Markdown. What HTML cannot say in turn, such as a wiki link, is Markdown in a `<span class="md">`.

const TAGS: Readonly<Record<string, string>> = {
  bold: 'b',
  italic: 'i',
  strike: 's',
  underline: 'u',
  highlight: 'mark',
  subscript: 'sub',
  superscript: 'sup',
  code: 'code',
  keyboard: 'kbd',
};
const HARMLESS_TAG =
  /^(?:table|thead|tbody|tr|t[hd]|p|div|center|h[1-6]|[ou]l|li|br|a|img|span|font|strong|em|del|[bisu]|mark|su[bp]|code|kbd)$/;
const HARMLESS_ATTRIBUTE =
  /^(?:(?:align|colspan|rowspan|href|title|src|alt|width|color|bgcolor)=|class=md$|style=(?:\s*(?:color|background(?:-color)?|text-align)\s*:[^;]*;?\s*)*$)/;

export function needsHtml(block: Node): boolean {
  if (block.type !== nodes.table) return !!block.attrs['align'] && block.content.size > 0;
  return (
    mergesOf(block).length > 0 ||
    block.children.some((row) => row.children.some(({ attrs }) => attrs['colour']))
  );
}

export function writeHtmlBlock(block: Node, asMarkdown: (content: readonly Node[]) => string): string {
  const write = (content: readonly Node[]): string => writeContent(content, asMarkdown);
  if (block.type === nodes.table) return ['<table>', ...tableRows(block, write), '</table>'].join('\n');
  const name = block.type === nodes.heading ? `h${block.attrs['level']}` : 'p';
  return tag(name, { align: block.attrs['align'] }, write(block.children));
}

function tagsOf(mark: Mark): [string, string] | null {
  const { type, attrs } = mark;
  if (type === marks.spelling) return ['', ''];
  if (type === marks.link)
    return [tag('a', { href: attrs['href'], title: attrs['title'] || null }).replace(/<\/a>$/, ''), '</a>'];
  const name = TAGS[type.name];
  return colourTags(mark) ?? (name ? [`<${name}>`, `</${name}>`] : null);
}

function writeContent(content: readonly Node[], asMarkdown: (content: readonly Node[]) => string): string {
  // An `<img>` with attributes of its own would not be read back as harmless.
  const isHtml = (node: Node): boolean =>
    (node.isText || node.type === nodes.line_break || (node.type === nodes.image && !node.attrs['tag'])) &&
    node.marks.every(tagsOf) &&
    !(
      marks.link.isInSet(node.marks) &&
      (marks.colour.isInSet(node.marks) || marks.underline.isInSet(node.marks))
    );
  let html = '';
  for (let start = 0, end; start < content.length; start = end) {
    const node = content[start] as Node;
    end = start + 1;
    if (isHtml(node)) {
      const inner = node.isText
        ? escapeHtml(node.textContent)
        : node.type === nodes.image
          ? imageTag(node)
          : '<br>';
      html += node.marks.reduceRight((text, mark) => tagsOf(mark)?.join(text) ?? text, inner);
      continue;
    }
    while (end < content.length && !isHtml(content[end] as Node)) end++;
    const run = content.slice(start, end);
    const [before = '', after = ''] = [/^ /, / $/].map((edge, at) => edge.exec(run.at(-at)?.text ?? '')?.[0]);
    html += before + tag('span', { class: 'md' }, escapeHtml(asMarkdown(run))) + after;
  }
  return html.replaceAll('\n', '&#10;');
}

/** Null unless the model can say all that the HTML does. It then stays as source. */
export function readHtmlBlock(source: string, readMarkdown: (text: string) => readonly Node[]): Node | null {
  const image = imageFromTag(source.trim());
  if (image) return nodes.paragraph.create(null, image);
  const [, name] = /^<(table|p|div|center|h[1-6])[\s>]/.exec(source) ?? [];
  const special =
    name === 'table' ? /\b(?:colspan=|rowspan=|background|bgcolor=)/ : /^<center|^<[^>]*\balign\b/;
  if (!name || !special.test(source) || !source.trimEnd().endsWith(`</${name}>`) || source.includes('<!'))
    return null;
  const body = find(parseHtml(source), ({ tagName }) => tagName === 'body');
  const harmless = (element: HtmlElement): boolean =>
    HARMLESS_TAG.test(element.tagName) &&
    element.attrs.every(({ name, value }) => HARMLESS_ATTRIBUTE.test(`${name}=${value}`));
  if (body?.childNodes.filter(isElement).length !== 1 || ![...descendants(body)].every(harmless)) return null;
  const blocks = readHtml(body, {
    fewestCells: 1,
    special: (element) =>
      attribute(element, 'class') === 'md' ? [...readMarkdown(textIn(element))] : undefined,
  });
  return blocks.length === 1 && needsHtml(blocks[0] as Node) ? (blocks[0] as Node) : null;
}
