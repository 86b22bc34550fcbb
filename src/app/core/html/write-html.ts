import type { DOMOutputSpec, Mark, Node } from 'prosemirror-model';
import { isFields } from '../text/flat/tokens';
import { parseAttachmentUrl } from '../text/model/attachment-url';
import { colourStyle } from '../text/model/colours';
import { spansAt } from '../text/model/merged-cells';
import { safeLink } from '../text/model/safe-link';
import { marks, nodes } from '../text/model/schema';
import { writeCell } from './cell-lists';

export interface HtmlOptions {
  /** Where an address leads from the written file. It may return a relative one. */
  address?(url: string): string | undefined;
  wikiAddress?(attrs: Record<string, string>): string | undefined;
  /** Shows each image's title under it. */
  readonly captions?: boolean;
  /** These two return HTML. */
  math?(source: string, display: boolean): string;
  highlight?(code: string, language: string): string | undefined;
}

const VOID = new Set(['br', 'hr', 'img', 'input', 'meta']);

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function tag(name: string, attributes: Record<string, unknown>, inner = ''): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== null && value !== undefined)
    .map(([key, value]) => ` ${key}="${escapeHtml(String(value))}"`);
  return `<${name}${written.join('')}>${VOID.has(name) ? '' : `${inner}</${name}>`}`;
}

/** For a heading's `id`, the way that GitHub makes one. */
export function slugOf(text: string): string {
  return text
    .toLowerCase()
    .trim()
    .replace(/[^\p{L}\p{N}\s_-]/gu, '')
    .replace(/\s/g, '-');
}

/** HTML that runs nothing: raw HTML in a page comes out as text, and links keep only safe addresses. */
export function writeHtml(content: readonly Node[], options: HtmlOptions = {}): string {
  const address = (url: string, shown: boolean): string | null => {
    const resolved = options.address?.(url) ?? url;
    // Browsers skip control characters and spaces when they look for a scheme.
    const relative = !/^[^/?#]*:/.test(resolved);
    const data = resolved.startsWith('data:') && (shown || resolved !== url);
    return relative || data ? resolved : safeLink(resolved);
  };

  const inline = (children: readonly Node[], depth: number): string => {
    let html = '';
    for (let start = 0, end; start < children.length; start = end) {
      const mark = children[start]?.marks[depth];
      for (end = start + 1; mark && children[end]?.marks[depth]?.eq(mark);) end++;
      html += mark
        ? marked(mark, inline(children.slice(start, end), depth + 1))
        : node(children[start] as Node);
    }
    return html;
  };

  const marked = (mark: Mark, inner: string): string => {
    if (mark.type === marks.spelling) return inner;
    if (mark.type !== marks.link) return fromSpec(mark.type.spec.toDOM?.(mark, true), inner);
    const href = address(mark.attrs['href'], false);
    const download = href?.startsWith('data:') ? parseAttachmentUrl(mark.attrs['href'])?.name : null;
    return tag('a', { href, download, title: mark.attrs['title'] || null }, inner);
  };

  const node = (each: Node): string => {
    const { attrs, textContent: text } = each;
    switch (each.type) {
      case nodes.text:
        return escapeHtml(text);
      case nodes.image: {
        const src = address(attrs['src'], true);
        if (!src) return escapeHtml(attrs['alt']);
        const { alt, title, width } = attrs;
        const image = tag('img', { src, alt, title: title || null, width: width || null });
        // Not a <figure>, which cannot stand in a paragraph.
        return title && options.captions
          ? tag('span', { class: 'figure' }, image + tag('span', { class: 'caption' }, escapeHtml(title)))
          : image;
      }
      case nodes.math:
        return options.math?.(attrs['source'], attrs['display']) ?? escapeHtml(`$${attrs['source']}$`);
      case nodes.math_block:
        return tag('p', {}, options.math?.(text, true) ?? escapeHtml(`$$${text}$$`));
      case nodes.wiki_link: {
        const href = options.wikiAddress?.(attrs);
        if (attrs['embed'] && href?.startsWith('data:image/')) return tag('img', { src: href, alt: text });
        return tag(
          'a',
          { class: 'wiki-link', href, download: href?.startsWith('data:') ? text : null },
          escapeHtml(text),
        );
      }
      case nodes.code_block: {
        const code = options.highlight?.(text, attrs['language']) ?? escapeHtml(text);
        return tag(
          'pre',
          {},
          tag('code', { class: attrs['language'] ? `language-${attrs['language']}` : null }, code),
        );
      }
      case nodes.heading:
        return tag(
          `h${attrs['level']}`,
          { id: slugOf(text) || null, align: attrs['align'] },
          inline(each.children, 0),
        );
      case nodes.table:
        return tag('table', { dir: 'auto' }, tableRows(each, (line) => inline(line, 0)).join('\n'));
      case nodes.cell_item:
        return text;
      default:
        return fromSpec(each.type.spec.toDOM?.(each), inline(each.children, 0));
    }
  };
  return content[0]?.isInline ? inline(content, 0) : content.map(node).join('\n');
}

/** `write` gives the HTML of what is in a cell. */
export function tableRows(table: Node, write: (content: readonly Node[]) => string): string[] {
  return table.children.map((row, y) => {
    const cells = row.children.map((cell, x) => {
      const spans = spansAt(table, y, x);
      const style = colourStyle('background-color', cell.attrs['colour'])?.split(';')[0];
      return spans
        ? tag(y ? 'td' : 'th', { ...spans, align: cell.attrs['align'], style }, writeCell(cell, write))
        : '';
    });
    return tag('tr', {}, cells.join(''));
  });
}

/** The schema's own description of an element, with `inner` in its hole. */
function fromSpec(spec: DOMOutputSpec | string | 0 | undefined, inner: string): string {
  if (!Array.isArray(spec)) return typeof spec === 'string' ? escapeHtml(spec) : inner;
  const [name, ...rest] = spec as [string, ...unknown[]];
  const attributes = isFields(rest[0]) ? (rest.shift() as object) : {};
  const children = rest.map((child) => fromSpec(child as DOMOutputSpec, inner)).join('');
  return tag(name, { ...attributes, contenteditable: null, spellcheck: null }, children);
}
