import { equalityDeep } from 'lib0/function';
import type { PhrasingContent } from 'mdast';
import type { Mark, Node } from 'prosemirror-model';
import { marks, nodes } from '../text/model/schema';
import type { Definitions } from './definitions';
import { DELIMITED, SWAP } from './delimiters';
import { SOFT } from './read-inline';
import { colourTags } from './tags/coloured';
import { imageTag } from './tags/images';

export interface PhrasingOptions {
  readonly definitions: Definitions;
  /** In a cell or a `#` heading there can be no newline. */
  readonly oneLine: boolean;
  /** Whether to spell characters as the source did. Otherwise whatever could be syntax is escaped. */
  readonly asSpelled: boolean;
}

interface Wrapper {
  readonly mark: Mark;
  readonly level: number;
}

interface Piece {
  readonly node: Node;
  readonly wrappers: readonly Wrapper[];
  /** A line break with nothing before it on its line, or nothing after it, needs a tag. */
  readonly alone: boolean;
  readonly last: boolean;
}

const raw = (value: string): PhrasingContent => ({ type: 'verbatim', value });
const textOf = ({ node }: Piece): string => node.text ?? (node.type === nodes.line_break ? '\n' : 'x');
const literalOf = ({ node }: Piece): Mark | undefined =>
  node.isText || node.type === nodes.line_break ? node.marks.find(({ type }) => type.spec.code) : undefined;
const withoutNest = ({ attrs }: Mark): object => ({ ...attrs, nest: null });

/** Nests the flat marks of a block's content into the tree that Markdown needs. */
export function phrasingTree(content: readonly Node[], options: PhrasingOptions): PhrasingContent[] {
  const lastVisible = content.findLastIndex(({ type }) => type !== nodes.line_break);
  const pieces = content.map((node, index) => ({
    node,
    alone: !index || content[index - 1]?.type === nodes.line_break,
    last: index > lastVisible,
    wrappers: node.marks
      .filter(({ attrs }) => 'nest' in attrs)
      .flatMap((mark) => ((mark.attrs['nest'] as number[] | null) ?? [0]).map((level) => ({ mark, level }))),
  }));
  return nest(pieces, options);
}

function same(a: Wrapper, b: Wrapper): boolean {
  return (
    a.level === b.level &&
    a.mark.type === b.mark.type &&
    equalityDeep(withoutNest(a.mark), withoutNest(b.mark))
  );
}

function nest(pieces: readonly Piece[], options: PhrasingOptions): PhrasingContent[] {
  const runEnd = (start: number, test: (piece: Piece) => boolean): number => {
    let end = start;
    while (end < pieces.length && test(pieces[end] as Piece)) end++;
    return end;
  };
  const tree: PhrasingContent[] = [];
  /** Where the first half of a substitution begins, if that was written last. */
  let swapStart = -1;
  for (let start = 0, end; start < pieces.length; start = end) {
    const piece = pieces[start] as Piece;
    // The mark that reaches furthest goes outside.
    const [outer] = piece.wrappers
      .map((wrapper) => ({
        ...wrapper,
        end: runEnd(start, ({ wrappers }) => wrappers.some((each) => same(each, wrapper))),
      }))
      .sort((a, b) => b.end - a.end || a.level - b.level);
    if (!outer) {
      const literal = literalOf(piece);
      end = literal
        ? runEnd(start, (next) => !next.wrappers.length && literalOf(next)?.type === literal.type)
        : start + 1;
      tree.push(literal ? literalText(literal, pieces.slice(start, end), options) : leaf(piece, options));
      swapStart = -1;
      continue;
    }
    end = outer.end;
    const inner = pieces
      .slice(start, end)
      .map((each) => ({ ...each, wrappers: each.wrappers.filter((other) => !same(other, outer)) }));
    const { mark } = outer;
    const next = pieces[end];
    const begin = tree.length;
    if (swapStart >= 0 && mark.type === marks.insertion && mark.attrs['swap']) {
      tree[swapStart] = raw(SWAP.open);
      tree.splice(-1, 1, raw(SWAP.middle), ...nest(inner, options), raw(SWAP.close));
    } else {
      const neighbours = [
        pieces[start - 1] ? textOf(pieces[start - 1] as Piece).slice(-1) : '',
        next ? textOf(next).charAt(0) : '',
      ] as const;
      for (const phrase of wrap(mark, inner, neighbours, options)) tree.push(phrase);
    }
    swapStart = mark.type === marks.deletion && mark.attrs['swap'] ? begin : -1;
  }
  return tree;
}

function wrap(
  mark: Mark,
  inner: readonly Piece[],
  [before, after]: readonly [string, string],
  options: PhrasingOptions,
): PhrasingContent[] {
  const { type, attrs } = mark;
  const text = inner.map(textOf).join('');
  if (
    type === marks.link &&
    ['bare', 'angle'].includes(attrs['form']) &&
    inner.every(({ node, wrappers }) => node.isText && !wrappers.length)
  ) {
    const whole = ['', 'http://', 'mailto:'].some((scheme) => scheme + text === attrs['href']);
    if (whole && attrs['form'] === 'angle') return [raw(`<${text}>`)];
    if (whole && options.asSpelled) return [raw(text)];
  }
  const children = nest(inner, options);
  if (type === marks.link) {
    const { href: url, title, label, form } = attrs;
    if (label && options.definitions.targetOf(label))
      return [{ type: 'linkReference', identifier: label, referenceType: form, children }];
    return [{ type: 'link', url, title: title || null, children }];
  }
  if (type === marks.strike) return [{ type: 'delete', children }];
  if (type === marks.bold || type === marks.italic) {
    // An underscore does nothing inside a word.
    const underscore = attrs['marker'] === '_' && !/[\p{L}\p{N}]/u.test(before + after);
    return [{ type: type === marks.bold ? 'strong' : 'emphasis', data: { underscore }, children }];
  }
  const coloured = colourTags(mark);
  if (coloured) return [raw(coloured[0]), ...children, raw(coloured[1])];
  const forms = DELIMITED.filter((form) => form.mark.type === type);
  const { open = '', close = '' } =
    forms.find(({ fits }) => !fits || (!attrs['html'] && options.asSpelled && fits(before, text, after))) ??
    {};
  return [raw(open), ...children, raw(close)];
}

function literalText(
  { type }: Mark,
  pieces: readonly Piece[],
  { oneLine }: PhrasingOptions,
): PhrasingContent {
  const text = pieces.map(textOf).join('');
  const value = oneLine || type === marks.code ? text.replaceAll('\n', ' ') : text;
  if (type === marks.code) return { type: 'inlineCode', value };
  return raw(type === marks.comment ? `%%${value}%%` : value);
}

function leaf(
  { node, alone, last }: Piece,
  { asSpelled, oneLine, definitions }: PhrasingOptions,
): PhrasingContent {
  const { attrs, text } = node;
  const as = String(marks.spelling.isInSet(node.marks)?.attrs['as'] ?? '');
  if (text !== undefined) {
    if (asSpelled && as === '\\') return raw(text.replace(/[!-/:-@[-`{-~]/g, '\\$&'));
    return asSpelled && as.startsWith('&')
      ? raw(as.repeat(text.match(/\P{M}/gu)?.length ?? 1))
      : { type: 'text', value: text };
  }
  switch (node.type) {
    case nodes.line_break:
      if (/^(<br ?\/?>|&[#\w]+;)$/i.test(as)) return raw(as);
      if (oneLine || last) return raw('<br>');
      return raw(!alone && (as === SOFT || as === '  \n') ? as : '\\\n');
    case nodes.math:
      return raw(attrs['display'] ? `$$${attrs['source']}$$` : `$${String(attrs['source']).trim()}$`);
    case nodes.wiki_link:
      return raw(`${attrs['embed'] ? '!' : ''}[[${attrs['target']}]]`);
    case nodes.footnote_mark:
      return raw(`[^${attrs['label']}]`);
    case nodes.cell_item:
      return { type: 'text', value: node.textContent };
    case nodes.image: {
      if (attrs['tag']) return raw(imageTag(node));
      const alt = attrs['width'] ? `${attrs['alt']}|${attrs['width']}` : attrs['alt'];
      const defined = attrs['label'] && definitions.targetOf(attrs['label']);
      if (defined)
        return { type: 'imageReference', alt, identifier: attrs['label'], referenceType: attrs['form'] };
      return { type: 'image', alt, url: attrs['src'], title: attrs['title'] || null };
    }
    default:
      return raw('');
  }
}
