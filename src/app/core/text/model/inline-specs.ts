import type { DOMOutputSpec, Node, NodeSpec } from 'prosemirror-model';
import {
  attributes,
  flagAttribute,
  integerAttribute,
  stringAttribute,
  targetAttributes,
  unknownAttributes,
  type CheckedAttribute,
} from './attribute';
import { wikiLabel } from './wiki-target';

export const MAX_IMAGE_WIDTH = 9999;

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
      // A width of 0 means the image's own.
      {
        src: stringAttribute(),
        alt: stringAttribute(),
        width: integerAttribute(0, 0, MAX_IMAGE_WIDTH),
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
  unknown_atom: {
    group: 'inline',
    inline: true,
    attrs: unknownAttributes(),
    toDOM: (node) => ['span', { class: 'unknown' }, String(node.attrs['kind'])],
  },
} satisfies Record<string, NodeSpec>;
