import { defaultTreeAdapter, parse, type DefaultTreeAdapterTypes } from 'parse5';
import { checkLength, LimitError, MAX_TEXT_LENGTH } from '../text/model/limits';

export type HtmlElement = DefaultTreeAdapterTypes.Element;
export type HtmlNode = DefaultTreeAdapterTypes.ChildNode;

/** A level of a list is two elements, and pages wrap theirs in many more. */
const MAX_OPEN_ELEMENTS = 512;

/** Parses without running or fetching anything. Gives the `<html>` element. */
export function parseHtml(html: string): HtmlElement {
  // Tags and inlined images take far more room than the text in them.
  checkLength(html.length, 5 * MAX_TEXT_LENGTH);
  let open = 0;
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPop: (): void => void open--,
    onItemPush: (): void => {
      if (++open > MAX_OPEN_ELEMENTS)
        throw new LimitError(`It is nested deeper than the limit of ${MAX_OPEN_ELEMENTS} elements.`);
    },
  };
  return parse(html, { treeAdapter, scriptingEnabled: false }).childNodes.find(isElement) as HtmlElement;
}

export function isElement(node: HtmlNode): node is HtmlElement {
  return 'tagName' in node;
}

export function attribute(element: HtmlElement, name: string): string | undefined {
  return element.attrs.find((each) => each.name === name)?.value;
}

export function hasClass(element: HtmlElement, name: string): boolean {
  return !!attribute(element, 'class')?.split(/\s+/).includes(name);
}

/** One property of the element's own `style`, in lower case. Empty if it is not set. */
export function style(element: HtmlElement, property: string): string {
  const declarations = attribute(element, 'style')?.toLowerCase().split(';') ?? [];
  const found = declarations.findLast((each) => each.split(':', 1)[0]?.trim() === property);
  return found?.slice(found.indexOf(':') + 1).trim() ?? '';
}

export function alignmentOf(element: HtmlElement): string | undefined {
  const said =
    element.tagName === 'center' ? 'center' : style(element, 'text-align') || attribute(element, 'align');
  return /^(center|right|justify)$/.exec(said?.toLowerCase() ?? '')?.[0];
}

export function* descendants(element: HtmlElement): Generator<HtmlElement> {
  const stack = element.childNodes.toReversed();
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (!isElement(node)) continue;
    yield node;
    for (const child of node.childNodes.toReversed()) stack.push(child);
  }
}

export function find(element: HtmlElement, test: (each: HtmlElement) => boolean): HtmlElement | undefined {
  for (const each of descendants(element)) if (test(each)) return each;
  return undefined;
}

/** All the text, with a newline wherever a line ends. */
export function textIn(node: HtmlNode): string {
  if (!isElement(node))
    return node.nodeName === '#text' ? (node as DefaultTreeAdapterTypes.TextNode).value : '';
  if (node.tagName === 'br') return '\n';
  const text = node.childNodes.map(textIn).join('');
  return /^(div|p|li|tr)$/.test(node.tagName) && !text.endsWith('\n') ? `${text}\n` : text;
}
