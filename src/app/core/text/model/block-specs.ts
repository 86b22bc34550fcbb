import type { DOMOutputSpec, Node, NodeSpec } from 'prosemirror-model';
import {
  attributes,
  choiceAttribute,
  flagAttribute,
  integerAttribute,
  stringAttribute,
  unknownAttributes,
  type CheckedAttribute,
} from './attribute';
import { colourAttribute, colourStyle } from './colours';
import { STATUSES, statusOf } from './tasks';

const MAX_LIST_START = 999_999_999;

type Own = Record<string, CheckedAttribute>;
type Draw = (node: Node) => DOMOutputSpec;

/** Holds one or more of anything it allows, so that no stored sequence needs filler nodes. */
function container(own: Own, toDOM: Draw, content = 'block+'): NodeSpec {
  return { group: 'block', content, defining: content === 'block+', attrs: attributes(own), toDOM };
}

/** A block of plain characters: code, or source that is kept exactly. */
function source(name: string, own: Own = {}): NodeSpec {
  return {
    group: 'block',
    content: 'text*',
    marks: '',
    code: true,
    defining: true,
    attrs: attributes(own),
    toDOM: ({ attrs }) => [
      'pre',
      { class: name, 'data-language': attrs['language'] || null, spellcheck: 'false' },
      ['code', 0],
    ],
  };
}

/** Whether the text shares a line with the opening fence, and with the closing one. */
const hugging = { hugsStart: flagAttribute(), hugsEnd: flagAttribute() };

const aligned = { align: choiceAttribute(null, 'center', 'right', 'justify') };
const alignment = ({ attrs }: Node): string => (attrs['align'] ? `text-align: ${attrs['align']};` : '');

function drawItem({ attrs }: Node): DOMOutputSpec {
  const [{ checked }, status] = [attrs, statusOf(attrs) || null];
  if (checked === null) return ['li', 0];
  const box = { type: 'checkbox', 'aria-label': 'Done', checked: checked ? '' : null };
  return [
    'li',
    { class: checked ? 'task done' : 'task' },
    [
      'label',
      { contenteditable: 'false', 'data-status': status },
      ['input', { ...box, title: status && STATUSES[status] }],
    ],
    ['div', 0],
  ];
}

export const blockSpecs = {
  doc: { content: 'block+' },
  paragraph: {
    group: 'block',
    content: 'inline*',
    attrs: attributes(aligned),
    parseDOM: [{ tag: 'p' }],
    toDOM: (node) => ['p', { style: alignment(node) || null }, 0],
  },
  heading: {
    group: 'block',
    content: 'inline*',
    defining: true,
    attrs: attributes({ level: integerAttribute(1, 1, 6), underlined: flagAttribute(), ...aligned }),
    parseDOM: [1, 2, 3, 4, 5, 6].map((level) => ({ tag: `h${level}`, attrs: { level } })),
    toDOM: (node) => [`h${node.attrs['level']}`, { style: alignment(node) || null }, 0],
  },
  code_block: source('code', {
    language: stringAttribute(),
    meta: stringAttribute(),
    fence: choiceAttribute('`', '~', 'indent'),
  }),
  math_block: source('math', hugging),
  comment_block: source('comment', hugging),
  html_block: source('html'),
  /** `[label]: address` lines. */
  definition: source('definition'),
  /** `*[HTML]: meaning` lines. */
  abbreviation: source('definition'),
  /** YAML. */
  front_matter: source('properties'),
  rule: {
    group: 'block',
    attrs: attributes({ marker: choiceAttribute('-', '*', '_') }),
    parseDOM: [{ tag: 'hr' }],
    toDOM: () => ['hr'],
  },
  quote: { ...container({}, () => ['blockquote', { dir: 'auto' }, 0]), parseDOM: [{ tag: 'blockquote' }] },
  /** Its first block is the title. `spaced` means that a blank line follows the title, and `html` that it was a `<details>`. */
  callout: container(
    {
      kind: stringAttribute('note'),
      fold: choiceAttribute('', '+', '-'),
      spaced: flagAttribute(),
      html: flagAttribute(),
    },
    ({ attrs }) => [
      'blockquote',
      { class: 'callout', dir: 'auto', 'data-kind': String(attrs['kind']).toLowerCase() },
      0,
    ],
  ),
  footnote: container({ label: stringAttribute('1') }, ({ attrs }) => [
    'div',
    { class: 'footnote', id: `note-${attrs['label']}`, 'data-label': attrs['label'] },
    0,
  ]),
  bullet_list: {
    ...container(
      { marker: choiceAttribute('-', '*', '+'), loose: flagAttribute() },
      () => ['ul', { dir: 'auto' }, 0],
      'item+',
    ),
    parseDOM: [{ tag: 'ul' }],
  },
  ordered_list: {
    ...container(
      {
        start: integerAttribute(1, 0, MAX_LIST_START),
        marker: choiceAttribute('.', ')'),
        loose: flagAttribute(),
      },
      ({ attrs }) => ['ol', { dir: 'auto', start: attrs['start'] === 1 ? null : attrs['start'] }, 0],
      'item+',
    ),
    parseDOM: [{ tag: 'ol' }],
  },
  item: {
    content: 'block+',
    defining: true,
    attrs: attributes({
      checked: choiceAttribute(null, false, true),
      status: choiceAttribute('', ...Object.keys(STATUSES)),
      loose: flagAttribute(),
    }),
    parseDOM: [{ tag: 'li' }],
    toDOM: drawItem,
  },
  table: {
    group: 'block',
    content: 'table_row+',
    tableRole: 'table',
    isolating: true,
    attrs: attributes(),
    toDOM: () => ['div', { class: 'table', dir: 'auto' }, ['table', ['tbody', 0]]],
  },
  /** The first row is the header. `surplus` is source past the last column, which Markdown does not show. */
  table_row: {
    content: 'table_cell+',
    tableRole: 'row',
    allowGapCursor: false,
    attrs: attributes({ surplus: stringAttribute() }),
    toDOM: ({ attrs }) => ['tr', { 'data-surplus': attrs['surplus'] || null }, 0],
  },
  table_cell: {
    content: 'inline*',
    tableRole: 'cell',
    isolating: true,
    attrs: attributes({
      column: stringAttribute(),
      align: choiceAttribute(null, 'left', 'center', 'right'),
      colour: colourAttribute(),
      merge: stringAttribute(),
      // `prosemirror-tables` reads these three. For merges see `merged-cells.ts`.
      colspan: choiceAttribute(1),
      rowspan: choiceAttribute(1),
      colwidth: choiceAttribute(null),
    }),
    toDOM: (node) => {
      const fill = colourStyle('background-color', node.attrs['colour']);
      return ['td', { class: fill && 'filled', style: alignment(node) + (fill ?? '') || null }, 0];
    },
  },
  unknown_block: {
    group: 'block',
    content: 'inline*',
    attrs: unknownAttributes(),
    toDOM: () => ['p', { class: 'unknown' }, 0],
  },
  unknown_container: {
    group: 'block',
    content: 'block+',
    attrs: unknownAttributes(),
    toDOM: () => ['div', { class: 'unknown' }, 0],
  },
} satisfies Record<string, NodeSpec>;
