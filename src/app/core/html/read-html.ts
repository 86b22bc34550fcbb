import { Mark, type Node } from 'prosemirror-model';
import { MAX_IMAGE_WIDTH } from '../text/model/inline-specs';
import { checkNesting } from '../text/model/limits';
import { marks, nodes, schema } from '../text/model/schema';
import { asLines, BlockBuilder, container } from './block-builder';
import {
  alignmentOf,
  attribute,
  find,
  hasClass,
  isElement,
  style,
  textIn,
  type HtmlElement,
  type HtmlNode,
} from './element';
import { marksInside } from './read-marks';
import { readTable } from './read-table';

export interface HtmlHooks {
  /** Reads an element of one source's own dialect. Undefined leaves it to the usual rules. */
  special?(element: HtmlElement, blocksIn: (element: HtmlElement) => Node[]): Node[] | undefined;
  /** Told of what has no form in a page. */
  lost?(what: string): void;
  /** A table with fewer cells only lays out a page. */
  readonly fewestCells?: number;
}

interface Around {
  readonly marks: readonly Mark[];
  readonly keepSpaces: boolean;
  readonly depth: number;
}

const anyOf = (names: string): Set<string> => new Set(names.split(' '));
const UNSEEN = anyOf('head style template title meta link base noembed noframes colgroup datalist');
const NO_FORM = anyOf('script svg canvas object applet');
const BLOCKS = anyOf(
  'p div address article aside center dd dl dt fieldset figcaption figure footer form header hgroup legend li main nav section summary table tr td th caption option',
);

/** The blocks in an element. What has no counterpart gives its text, and nothing is run or fetched. */
export function readHtml(root: HtmlElement, hooks: HtmlHooks = {}): Node[] {
  return new HtmlReader(hooks).blocksIn(root.childNodes, { marks: Mark.none, keepSpaces: false, depth: 0 });
}

class HtmlReader {
  constructor(private readonly hooks: HtmlHooks) {}

  blocksIn(children: readonly HtmlNode[], around: Around): Node[] {
    checkNesting(around.depth);
    const into = new BlockBuilder();
    for (const child of children) this.read(child, into, around);
    return into.finish();
  }

  private read(node: HtmlNode, into: BlockBuilder, outer: Around): void {
    if (!isElement(node)) return into.text(textIn(node), outer.marks, outer.keepSpaces);
    const tag = node.tagName;
    if (UNSEEN.has(tag) || style(node, 'mso-list') === 'ignore' || hasClass(node, 'katex-html')) return;
    // Our own export repeats an image's title under it.
    if (hasClass(node, 'caption') && attribute(node.parentNode as HtmlElement, 'class') === 'figure') return;
    const keepSpaces = outer.keepSpaces || /^pre(-wrap)?$/.test(style(node, 'white-space'));
    const around = { ...outer, marks: marksInside(node, outer.marks), keepSpaces };
    const made =
      this.hooks.special?.(node, ({ childNodes }) => this.blocksIn(childNodes, around)) ??
      this.nodesFor(node, into, around);
    if (made) {
      for (const each of made) into.add(each.isInline && !each.marks.length ? each.mark(around.marks) : each);
      return;
    }
    if (BLOCKS.has(tag)) into.endLine();
    for (const child of node.childNodes) this.read(child, into, around);
    if (BLOCKS.has(tag)) into.endLine();
  }

  /** Undefined for an element that is only its children. */
  private nodesFor(element: HtmlElement, into: BlockBuilder, around: Around): Node[] | undefined {
    const tag = element.tagName;
    const deeper = { ...around, depth: around.depth + 1 };
    if (NO_FORM.has(tag)) return (this.hooks.lost?.(`a <${tag}> element`), []);
    if (/^h[1-6]$/.test(tag)) {
      const content = asLines(this.blocksIn(element.childNodes, around)).map((each) =>
        each.mark(marks.bold.removeFromSet(each.marks)),
      );
      return content.length
        ? [nodes.heading.create({ level: Number(tag[1]), align: alignmentOf(element) ?? null }, content)]
        : [];
    }
    const level = /level(\d+)/.exec(style(element, 'mso-list'))?.[1];
    if (level && tag === 'p') {
      const bullet = find(element, (each) => style(each, 'mso-list') === 'ignore');
      into.addItem({
        level: Number(level),
        ordered: /^\(?\w+[.)]/.test(bullet ? textIn(bullet).trim() : ''),
        blocks: this.blocksIn(element.childNodes, deeper),
      });
      return [];
    }
    const align = /^(p|div|center)$/.test(tag) && alignmentOf(element);
    if (align)
      return this.blocksIn(element.childNodes, deeper).map((block) =>
        block.type.spec.attrs?.['align'] && !block.attrs['align']
          ? block.type.create({ ...block.attrs, align }, block.content)
          : block,
      );
    switch (tag) {
      case 'figure':
        return captioned(element);
      case 'br':
        return [nodes.line_break.create()];
      case 'hr':
        return [nodes.rule.create()];
      case 'img':
        return image(element);
      case 'input':
        if (attribute(element, 'type') !== 'checkbox') return [];
        if (!into.atLineStart) return [schema.text(attribute(element, 'checked') === undefined ? '☐' : '☑')];
        into.checked = attribute(element, 'checked') !== undefined;
        return [];
      case 'pre':
        return [codeBlock(element)];
      case 'math': {
        const tex = find(element, (each) => attribute(each, 'encoding') === 'application/x-tex');
        const source = (tex ? textIn(tex) : attribute(element, 'alttext'))?.trim();
        return source
          ? [nodes.math.create({ source, display: attribute(element, 'display') === 'block' })]
          : undefined;
      }
      case 'iframe':
      case 'embed':
      case 'audio':
      case 'video': {
        const href = attribute(find(element, ({ tagName }) => tagName === 'source') ?? element, 'src');
        return href ? [schema.text(attribute(element, 'title') || href, [marks.link.create({ href })])] : [];
      }
      case 'blockquote':
        return [container(nodes.quote, null, this.blocksIn(element.childNodes, deeper))];
      case 'details': {
        const fold = attribute(element, 'open') === undefined ? '-' : '+';
        return [container(nodes.callout, { fold }, this.blocksIn(element.childNodes, deeper))];
      }
      case 'ul':
      case 'ol':
        return this.list(element, deeper);
      case 'table': {
        const table = readTable(
          element,
          (cell) => this.blocksIn(cell.childNodes, { ...around, marks: marksInside(cell, around.marks) }),
          this.hooks.fewestCells,
        );
        const caption = element.childNodes.filter(({ nodeName }) => nodeName === 'caption');
        return table ? [...this.blocksIn(caption, around), table] : undefined;
      }
      default:
        return undefined;
    }
  }

  private list(list: HtmlElement, around: Around): Node[] {
    const items: Node[] = [];
    for (const child of list.childNodes) {
      const isItem = isElement(child) && child.tagName === 'li';
      const blocks = isItem
        ? this.blocksIn(child.childNodes, { ...around, marks: marksInside(child, around.marks) })
        : this.blocksIn([child], around);
      // Editors put a sub-list beside the item that it belongs to, or into an item of its own.
      const belongs =
        !isItem ||
        (blocks[0]?.firstChild?.type === nodes.item && !find(child, ({ tagName }) => tagName === 'input'));
      const previous = belongs && blocks.length ? items.pop() : undefined;
      if (previous) items.push(previous.type.create(previous.attrs, [...previous.children, ...blocks]));
      else if (isItem || blocks.length) items.push(item(isItem ? child : null, blocks));
    }
    const start = /^\d{1,9}$/.exec(attribute(list, 'start') ?? '')?.[0] ?? 1;
    return items.length
      ? [
          (list.tagName === 'ol' ? nodes.ordered_list : nodes.bullet_list).create(
            { start: Number(start) },
            items,
          ),
        ]
      : [];
  }
}

function item(element: HtmlElement | null, blocks: readonly Node[]): Node {
  const [first, ...rest] = blocks;
  const lead = element && find(element, ({ tagName }) => /^(input|ul|ol)$/.test(tagName));
  // A checkbox at its start has made a list of one task inside it.
  const task =
    lead?.tagName === 'input' && first?.childCount === 1 && first.firstChild?.type === nodes.item
      ? first.firstChild
      : null;
  if (task) return task.type.create(task.attrs, [...task.children, ...rest]);
  const state = element && (attribute(element, 'aria-checked') ?? style(element, '--en-checked'));
  return container(nodes.item, { checked: state ? state === 'true' : null }, blocks);
}

function image(element: HtmlElement): Node[] {
  const src = attribute(element, 'src');
  // Google Docs draws the box of a task as an image.
  if (!src || attribute(element, 'aria-roledescription') === 'checkbox') return [];
  const width =
    Math.round(
      Number(/^[\d.]+(?=(px)?$)/.exec(style(element, 'width') || (attribute(element, 'width') ?? ''))?.[0]),
    ) || 0;
  const [alt = '', title = ''] = [attribute(element, 'alt'), attribute(element, 'title')];
  return [nodes.image.create({ src, alt, title, width: Math.min(width, MAX_IMAGE_WIDTH) })];
}

/** Undefined unless the figure is one picture and a caption of plain text. */
function captioned(figure: HtmlElement): Node[] | undefined {
  const [picture, caption, ...more] = figure.childNodes.filter(
    (each) => isElement(each) || textIn(each).trim(),
  );
  if (more.length || picture?.nodeName !== 'img' || caption?.nodeName !== 'figcaption') return undefined;
  const [node] = (caption as HtmlElement).childNodes.some(isElement) ? [] : image(picture as HtmlElement);
  const title = textIn(caption).replace(/\s+/g, ' ').trim();
  return node && [nodes.paragraph.create(null, node.type.create({ ...node.attrs, title }))];
}

export function codeBlock(element: HtmlElement): Node {
  const classes = [element, find(element, ({ tagName }) => tagName === 'code')]
    .map((each) => each && attribute(each, 'class'))
    .join(' ');
  const language = /\blang(?:uage)?-([\w+#-]+)/.exec(classes)?.[1]?.toLowerCase() ?? '';
  const text = textIn(element).replaceAll('\u00a0', ' ').replace(/\n$/, '');
  return nodes.code_block.create({ language }, text ? schema.text(text) : null);
}
