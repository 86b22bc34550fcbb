import type { DOMOutputSpec, Node, NodeSpec } from 'prosemirror-model';
import {
  attributes,
  choiceAttribute,
  flagAttribute,
  integerAttribute,
  stringAttribute,
  targetAttributes,
  unknownAttributes,
  type CheckedAttribute,
} from './attribute';
import { wikiLabel } from './wiki-target';

export const MAX_IMAGE_WIDTH = 9999;
export const MAX_CELL_LEVEL = 5;
export const CELL_BULLETS: Readonly<Record<string, string>> = {
  bullet: '• ',
  number: '• ',
  open: '☐ ',
  done: '☑ ',
};

function atom(
  own: Record<string, CheckedAttribute>,
  leafText: (node: Node) => string,
  toDOM: (node: Node) => DOMOutputSpec,
): NodeSpec {
  return { group: 'inline', inline: true, attrs: attributes(own), leafText, toDOM };
}

export const inlineSpecs = {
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
  image: {
    ...atom(
      // A width of 0 means the image's own. The title is its caption, and `tag` the `<img>` that it was read from.
      {
        src: stringAttribute(),
        alt: stringAttribute(),
        width: integerAttribute(0, 0, MAX_IMAGE_WIDTH),
        tag: stringAttribute(),
        ...targetAttributes(),
      },
      ({ attrs }) => attrs['alt'],
      // Never an <img>: whoever draws one must first decide whether it may be fetched.
      ({ attrs }) => ['span', { class: 'image' }, attrs['alt'] || attrs['src']],
    ),
    draggable: true,
  },
  math: atom(
    { source: stringAttribute(), display: flagAttribute() },
    ({ attrs }) => attrs['source'],
    ({ attrs }) => ['span', { class: 'math' }, attrs['source']],
  ),
  /** `target` is all that stands between the brackets. `url` is what it was found to mean, which outlasts a rename. */
  wiki_link: atom(
    { target: stringAttribute(), url: stringAttribute(), embed: flagAttribute() },
    ({ attrs }) => wikiLabel(attrs['target']),
    ({ attrs }) => ['span', { class: 'wiki-link' }, wikiLabel(attrs['target'])],
  ),
  footnote_mark: atom(
    { label: stringAttribute('1') },
    () => '',
    ({ attrs }) => [
      'sup',
      { class: 'footnote-mark' },
      ['a', { href: `#note-${attrs['label']}` }, attrs['label']],
    ],
  ),
  /** Makes a line of a cell an item of a list. A cell so stays one run of text, which release 1 can co-edit. */
  cell_item: {
    ...atom(
      { style: choiceAttribute(...Object.keys(CELL_BULLETS)), level: integerAttribute(0, 0, MAX_CELL_LEVEL) },
      ({ attrs }) => CELL_BULLETS[attrs['style']] ?? '',
      ({ attrs: { style, level } }) => {
        const box = { type: 'checkbox', 'aria-label': 'Done', checked: style === 'done' ? '' : null };
        const own = { class: `cell-item ${style}`, 'data-level': level };
        return style === 'open' || style === 'done' ? ['span', own, ['input', box]] : ['span', own];
      },
    ),
    selectable: false,
  },
  unknown_atom: {
    group: 'inline',
    inline: true,
    attrs: unknownAttributes(),
    toDOM: (node) => ['span', { class: 'unknown' }, String(node.attrs['kind'])],
  },
} satisfies Record<string, NodeSpec>;
