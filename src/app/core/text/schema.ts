import { Schema, type MarkSpec, type MarkType, type NodeSpec, type NodeType } from 'prosemirror-model';
import { attributes, integerAttribute, stringAttribute } from './attribute';
import { safeLink } from './safe-link';

const MAX_LIST_START = 999_999_999;

/** Stands in for a stored type that this version does not know; `kind` is its stored name. */
const unknownAttributes = attributes({ kind: stringAttribute('unknown') });

// Containers hold one or more of anything they allow, so that no stored sequence needs filler nodes.
const nodeSpecs = {
  doc: { content: 'block+' },
  paragraph: {
    group: 'block',
    content: 'inline*',
    attrs: attributes(),
    parseDOM: [{ tag: 'p' }],
    toDOM: () => ['p', 0],
  },
  heading: {
    group: 'block',
    content: 'inline*',
    defining: true,
    attrs: attributes({ level: integerAttribute(1, 1, 6) }),
    parseDOM: [1, 2, 3, 4, 5, 6].map((level) => ({ tag: `h${level}`, attrs: { level } })),
    toDOM: (node) => [`h${node.attrs['level']}`, 0],
  },
  code_block: {
    group: 'block',
    content: 'text*',
    marks: '',
    code: true,
    defining: true,
    attrs: attributes({ language: stringAttribute() }),
    parseDOM: [
      {
        tag: 'pre',
        preserveWhitespace: 'full',
        getAttrs: (element) => ({ language: element.getAttribute('data-language') ?? '' }),
      },
    ],
    toDOM: (node) => [
      'pre',
      { 'data-language': node.attrs['language'] || null, spellcheck: 'false' },
      ['code', 0],
    ],
  },
  rule: { group: 'block', attrs: attributes(), parseDOM: [{ tag: 'hr' }], toDOM: () => ['hr'] },
  quote: {
    group: 'block',
    content: 'block+',
    defining: true,
    attrs: attributes(),
    parseDOM: [{ tag: 'blockquote' }],
    toDOM: () => ['blockquote', 0],
  },
  bullet_list: {
    group: 'block',
    content: 'item+',
    attrs: attributes(),
    parseDOM: [{ tag: 'ul' }],
    toDOM: () => ['ul', 0],
  },
  ordered_list: {
    group: 'block',
    content: 'item+',
    attrs: attributes({ start: integerAttribute(1, 0, MAX_LIST_START) }),
    parseDOM: [
      {
        tag: 'ol',
        getAttrs: (element) => {
          const start = element.getAttribute('start') ?? '';
          return { start: /^\d{1,9}$/.test(start) ? Number(start) : 1 };
        },
      },
    ],
    toDOM: (node) => ['ol', { start: node.attrs['start'] === 1 ? null : node.attrs['start'] }, 0],
  },
  item: {
    content: 'block+',
    defining: true,
    attrs: attributes(),
    parseDOM: [{ tag: 'li' }],
    toDOM: () => ['li', 0],
  },
  unknown_block: {
    group: 'block',
    content: 'inline*',
    attrs: unknownAttributes,
    toDOM: () => ['p', { class: 'unknown' }, 0],
  },
  unknown_container: {
    group: 'block',
    content: 'block+',
    attrs: unknownAttributes,
    toDOM: () => ['div', { class: 'unknown' }, 0],
  },
  text: { group: 'inline' },
  line_break: {
    group: 'inline',
    inline: true,
    selectable: false,
    linebreakReplacement: true,
    leafText: () => '\n',
    parseDOM: [{ tag: 'br' }],
    toDOM: () => ['br'],
  },
  unknown_atom: {
    group: 'inline',
    inline: true,
    attrs: unknownAttributes,
    toDOM: (node) => ['span', { class: 'unknown' }, String(node.attrs['kind'])],
  },
} satisfies Record<string, NodeSpec>;

const markSpecs = {
  link: {
    inclusive: false,
    attrs: attributes({ href: stringAttribute(), title: stringAttribute() }),
    parseDOM: [
      {
        tag: 'a[href], a[data-href]',
        getAttrs: (element) => ({
          href: element.getAttribute('data-href') ?? element.getAttribute('href'),
          title: element.getAttribute('title') ?? '',
        }),
      },
    ],
    toDOM: (mark) => {
      const href = String(mark.attrs['href']);
      const attrs = { href: safeLink(href), 'data-href': href, title: mark.attrs['title'] || null };
      return ['a', { ...attrs, rel: 'noopener noreferrer' }, 0];
    },
  },
  italic: {
    attrs: attributes(),
    parseDOM: [{ tag: 'em' }, { tag: 'i' }, { style: 'font-style=italic' }],
    toDOM: () => ['em', 0],
  },
  bold: {
    attrs: attributes(),
    parseDOM: [
      { tag: 'strong' },
      // Google Docs wraps whatever is copied in a <b> whose weight is normal.
      { tag: 'b', getAttrs: (element) => element.style.fontWeight !== 'normal' && null },
      {
        style: 'font-weight',
        getAttrs: (weight) => (weight.startsWith('bold') || Number(weight) >= 600) && null,
      },
    ],
    toDOM: () => ['strong', 0],
  },
  code: {
    code: true,
    attrs: attributes(),
    parseDOM: [{ tag: 'code' }],
    toDOM: () => ['code', { spellcheck: 'false' }, 0],
  },
  unknown_mark: { excludes: '', attrs: unknownAttributes, toDOM: () => ['span', 0] },
} satisfies Record<string, MarkSpec>;

export const schema = new Schema({ nodes: nodeSpecs, marks: markSpecs });
export const nodes: Readonly<Record<keyof typeof nodeSpecs, NodeType>> = schema.nodes;
export const marks: Readonly<Record<keyof typeof markSpecs, MarkType>> = schema.marks;
