import type { MarkSpec } from 'prosemirror-model';
import {
  attributes,
  choiceAttribute,
  flagAttribute,
  integersAttribute,
  stringAttribute,
  targetAttributes,
  unknownAttributes,
  type CheckedAttribute,
} from './attribute';
import { colourAttribute, colourStyle } from './colours';
import { safeLink } from './safe-link';

export const MAX_NESTING = 120;

/**
 * `nest` is for what a set of marks cannot say: emphasis inside emphasis, or which of two marks on the same
 * words is outside. It has one number for each level, and a lower one is further out.
 */
function wrapping(tag: string, own: Record<string, CheckedAttribute> = {}, className?: string): MarkSpec {
  return {
    attrs: attributes({ ...own, nest: integersAttribute(MAX_NESTING) }),
    toDOM: () => [tag, { class: className }, 0],
  };
}

/** Its text is written to Markdown as it is, with no escapes and no marks inside. */
function literal(tag: string, className?: string): MarkSpec {
  return {
    code: true,
    attrs: attributes(),
    toDOM: () => [tag, { class: className, spellcheck: 'false' }, 0],
  };
}

const emphasis = { marker: choiceAttribute('*', '_') };
/** Written as a tag such as `<sub>`, and not with punctuation. */
const tagged = { html: flagAttribute() };
/** One half of a CriticMarkup substitution. */
const suggestion = { swap: flagAttribute() };

// From the outside in.
export const markSpecs = {
  deletion: { ...wrapping('del', suggestion, 'suggestion'), inclusive: false },
  insertion: wrapping('ins', suggestion, 'suggestion'),
  /** CriticMarkup's highlight and comment. */
  flagged: { ...wrapping('mark', {}, 'suggestion'), inclusive: false },
  remark: { ...wrapping('span', {}, 'suggestion remark'), inclusive: false },
  /** Obsidian's inline footnote. */
  aside: { ...wrapping('small', {}, 'aside'), inclusive: false },
  link: {
    ...wrapping('a', { href: stringAttribute(), ...targetAttributes() }),
    inclusive: false,
    toDOM: ({ attrs }) => [
      'a',
      {
        href: safeLink(attrs['href']),
        'data-href': attrs['href'],
        title: attrs['title'] || null,
        rel: 'noopener noreferrer',
      },
      0,
    ],
  },
  colour: {
    ...wrapping('span', { colour: colourAttribute('red') }),
    toDOM: ({ attrs }) => ['span', { class: 'coloured', style: colourStyle('color', attrs['colour']) }, 0],
  },
  italic: { ...wrapping('em', emphasis), parseDOM: [{ tag: 'em' }, { tag: 'i' }] },
  bold: { ...wrapping('strong', emphasis), parseDOM: [{ tag: 'strong' }, { tag: 'b' }] },
  strike: wrapping('s'),
  underline: { ...wrapping('u'), parseDOM: [{ tag: 'u' }] },
  highlight: {
    ...wrapping('mark', { ...tagged, colour: colourAttribute() }),
    toDOM: ({ attrs }) => {
      const style = colourStyle('background-color', attrs['colour']);
      return ['mark', { class: style && 'filled', style }, 0];
    },
  },
  keyboard: { ...wrapping('kbd'), inclusive: false },
  subscript: wrapping('sub', tagged),
  superscript: wrapping('sup', tagged),
  comment: { ...literal('span', 'comment'), inclusive: false },
  code: literal('code'),
  /** Inline HTML, and syntax that has no other form here. */
  raw: { ...literal('span', 'raw'), inclusive: false },
  /** How Markdown wrote these characters: a backslash, an entity, or one of the forms of a line break. */
  spelling: { inclusive: false, attrs: attributes({ as: stringAttribute() }), toDOM: () => ['span', 0] },
  unknown_mark: { excludes: '', attrs: unknownAttributes(), toDOM: () => ['span', 0] },
} satisfies Record<string, MarkSpec>;
