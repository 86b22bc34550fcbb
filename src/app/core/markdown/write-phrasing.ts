import type { ImageReference, LinkReference, Literal, PhrasingContent, Text } from 'mdast';
import { gfmToMarkdown } from 'mdast-util-gfm';
import { defaultHandlers, toMarkdown, type Handle, type Options, type Unsafe } from 'mdast-util-to-markdown';
import { normalizeIdentifier } from 'micromark-util-normalize-identifier';

declare module 'mdast' {
  interface EmphasisData {
    underscore?: boolean;
  }
  interface StrongData {
    underscore?: boolean;
  }
}

const inText = (character: string, more?: Partial<Unsafe>): Unsafe => ({
  character,
  inConstruct: 'phrasing',
  notInConstruct: ['destinationLiteral', 'destinationRaw', 'titleQuote'],
  ...more,
});

/** What could start the syntax of `syntax.ts`. */
const UNSAFE: Unsafe[] = [
  inText('$', { after: '[^\\s\\d]|\\d[^$]*\\S\\$' }),
  inText('=', { after: '=' }),
  inText('%', { after: '%' }),
  inText('^'),
  inText('{', { after: '\\+\\+|--|>>' }),
];

function emphasis(construct: 'emphasis' | 'strong'): Handle {
  const attention = ({ data }: { data?: { underscore?: boolean } }): object => ({
    construct,
    markers: data?.underscore ? ['_', '*'] : ['*', '_'],
    sizes: [construct === 'strong' ? 2 : 1],
  });
  return Object.assign<Handle, object>((...args) => defaultHandlers[construct](...args), { attention });
}

const reference: Handle = (node: LinkReference | ImageReference, _parent, state, info) => {
  const around = { ...info, before: '[', after: ']' };
  const exit = state.enter('label');
  const text =
    node.type === 'linkReference' ? state.containerPhrasing(node, around) : state.safe(node.alt, around);
  exit();
  const short =
    node.referenceType !== 'full' && normalizeIdentifier(text) === normalizeIdentifier(node.identifier);
  const suffix = !short ? `[${node.identifier}]` : node.referenceType === 'collapsed' ? '[]' : '';
  return `${node.type === 'linkReference' ? '' : '!'}[${text}]${suffix}`;
};

/** The library escapes every `&` in an address, though only one that starts an entity needs it. */
function resource(type: 'link' | 'image'): Handle {
  const handle: Handle = (...args) =>
    defaultHandlers[type](...args).replace(/(?<!\\)\\&(?![#\w]+;)(?=[^\]]*$)/g, '&');
  return Object.assign(handle, { peek: () => (type === 'link' ? '[' : '!') });
}

const verbatim: Handle = ({ value }: Literal) => value;

const escaped: Handle = (node: Text, parent, state, info) =>
  // A `#` that starts a line is a tag, and not a heading, when a word follows it directly.
  defaultHandlers.text(node, parent, state, info).replace(/^\\#(?=[^\s#\\])/, '#');

function options(text: Handle): Options {
  const handlers = {
    text,
    verbatim,
    emphasis: emphasis('emphasis'),
    strong: emphasis('strong'),
    link: resource('link'),
    image: resource('image'),
    linkReference: reference,
    imageReference: reference,
  };
  return { extensions: [gfmToMarkdown()], handlers, unsafe: UNSAFE, resourceLink: true };
}

const [PLAIN, ESCAPED] = [options(verbatim), options(escaped)];

export function writePhrasing(children: PhrasingContent[], escape: boolean): string {
  return toMarkdown({ type: 'paragraph', children }, escape ? ESCAPED : PLAIN).replace(/\n$/, '');
}
