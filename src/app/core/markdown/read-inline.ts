import type { Image, ImageReference, Link, LinkReference, PhrasingContent } from 'mdast';
import { normalizeIdentifier } from 'micromark-util-normalize-identifier';
import { Mark, type Attrs, type Node } from 'prosemirror-model';
import { checkNesting } from '../text/model/limits';
import { marks, nodes, schema } from '../text/model/schema';
import type { Definitions } from './definitions';
import { pairDelimiters, type Phrase } from './delimiters';
import { endOf, startOf } from './read-tree';
import { imageFromTag } from './tags/images';

export interface ReadContext {
  readonly source: string;
  readonly definitions: Definitions;
  readonly inCell?: boolean;
}

/** The spelling of a line break that is a plain newline in the source. */
export const SOFT = '\n';

const RANKS = Object.values(marks);
const spelling = (as: string): Mark => marks.spelling.create({ as });

export function readInline(children: readonly PhrasingContent[], context: ReadContext): Node[] {
  const read: Node[] = [];
  const visit = (
    phrases: readonly Phrase[],
    around: readonly Mark[],
    parent: Mark | null,
    level: number,
    depth: number,
  ): void => {
    checkNesting(depth);
    let previous = null as { mark: Mark; nest: number } | null;
    for (const phrase of phrases) {
      const mark = wrapperOf(phrase, context);
      if (!mark || !('children' in phrase) || (mark.type === marks.link && marks.link.isInSet(around))) {
        for (const node of leaves(phrase, context))
          read.push(node.mark(node.marks.reduce((set, own) => own.addToSet(set), around)));
        previous = null;
        continue;
      }
      // See `nest` in the schema. It stays 0, and is not stored, wherever the marks alone give the same tree back.
      const outer = mark.type.isInSet(around);
      const reversed =
        parent && phrases.length === 1 && RANKS.indexOf(mark.type) < RANKS.indexOf(parent.type);
      let nest = outer || reversed ? level + 2 : level;
      if (previous?.mark.eq(mark) && previous.nest === nest) nest++;
      const levels = outer
        ? [...((outer.attrs['nest'] as number[] | null) ?? [0]), nest]
        : nest
          ? [nest]
          : null;
      const stored = levels ? mark.type.create({ ...(outer ?? mark).attrs, nest: levels }) : mark;
      const inner = phrase.type === 'wrapped' ? phrase.children : pairDelimiters(phrase.children);
      visit(inner, stored.addToSet(around), mark, nest, depth + 1);
      previous = { mark, nest };
    }
  };
  visit(pairDelimiters(children), Mark.none, null, 0, 0);
  return read;
}

function wrapperOf(phrase: Phrase, context: ReadContext): Mark | null {
  switch (phrase.type) {
    case 'wrapped':
      return phrase.mark;
    case 'emphasis':
    case 'strong':
      return (phrase.type === 'strong' ? marks.bold : marks.italic).create({
        marker: context.source[startOf(phrase)] === '_' ? '_' : '*',
      });
    case 'delete':
      return marks.strike.create();
    case 'link':
    case 'linkReference': {
      const { url: href, ...target } = targetOf(phrase, context);
      return phrase.children.length ? marks.link.create({ href, ...target }) : null;
    }
    default:
      return null;
  }
}

function targetOf(
  node: Link | LinkReference | Image | ImageReference,
  { source, definitions }: ReadContext,
): Attrs {
  if ('url' in node) {
    const first = source[startOf(node)];
    const form = first === '<' ? 'angle' : first === '[' || first === '!' ? 'inline' : 'bare';
    return { url: node.url, title: node.title ?? '', form };
  }
  // mdast decodes the escapes in a label, and labels are matched as they are written.
  const label =
    normalizeIdentifier(node.label ?? '') === normalizeIdentifier(node.identifier)
      ? node.label
      : node.identifier;
  return { ...definitions.targetOf(node.identifier), label, form: node.referenceType };
}

function leaves(phrase: Phrase, context: ReadContext): Node[] {
  switch (phrase.type) {
    case 'text':
    case 'delimiter':
      return lines(phrase.value, null);
    case 'spelled':
      return lines(phrase.value, spelling(phrase.as));
    case 'inlineCode':
      return lines(phrase.value.replace(/\n[ \t]*/g, ' '), marks.code.create());
    case 'break':
      return [
        nodes.line_break.create(
          null,
          null,
          context.source[startOf(phrase)] === '\\' ? [] : [spelling('  \n')],
        ),
      ];
    case 'html': {
      const image = imageFromTag(phrase.value);
      if (image) return [image];
      return /^<br ?\/?>$/i.test(phrase.value)
        ? lines('\n', spelling(phrase.value))
        : lines(phrase.value, marks.raw.create());
    }
    case 'footnoteReference':
      return [
        nodes.footnote_mark.create({ label: context.source.slice(startOf(phrase) + 2, endOf(phrase) - 1) }),
      ];
    case 'image':
    case 'imageReference': {
      const { url: src, ...target } = targetOf(phrase, context);
      const [, alt, width = 0] = /^(.*?)(?:\|([1-9]\d{0,3}))?$/s.exec(phrase.alt ?? '') ?? [];
      return [nodes.image.create({ src, alt, width: Number(width), ...target })];
    }
    case 'verbatim':
      return verbatim(context.inCell ? phrase.value.replaceAll('\\|', '|') : phrase.value);
    case 'wrapped':
      return [];
    default:
      // A link with no text, or one inside another: there is nothing for a mark to hold on to.
      return lines(context.source.slice(startOf(phrase), endOf(phrase)), marks.raw.create());
  }
}

function verbatim(source: string): Node[] {
  if (source.startsWith('%%')) return lines(source.slice(2, -2), marks.comment.create());
  if (source.startsWith('$$')) return [nodes.math.create({ source: source.slice(2, -2), display: true })];
  if (source.startsWith('$')) return [nodes.math.create({ source: source.slice(1, -1) })];
  const embed = source.startsWith('!');
  return [nodes.wiki_link.create({ target: source.slice(embed ? 3 : 2, -2), embed })];
}

function lines(text: string, mark: Mark | null): Node[] {
  return text
    .split(/(\n)/)
    .filter(Boolean)
    .map((part) =>
      part === '\n'
        ? nodes.line_break.create(null, null, [mark ?? spelling(SOFT)])
        : schema.text(part, mark && [mark]),
    );
}
