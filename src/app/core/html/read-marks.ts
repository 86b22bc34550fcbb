import type { Mark, MarkType } from 'prosemirror-model';
import { marks } from '../text/model/schema';
import { attribute, style, type HtmlElement } from './element';
import { fillOf, isYellow, textColourOf } from './read-colours';

const BY_TAG = new Map<string, MarkType>(
  (
    [
      ['b strong', marks.bold],
      ['i em cite dfn var', marks.italic],
      ['u ins', marks.underline],
      ['s strike del', marks.strike],
      ['mark', marks.highlight],
      ['sub', marks.subscript],
      ['sup', marks.superscript],
      ['code samp tt', marks.code],
      ['kbd', marks.keyboard],
    ] as const
  ).flatMap(([tags, type]) => tags.split(' ').map((tag): [string, MarkType] => [tag, type])),
);

/** The marks inside an element, given those around it. Word and Google Docs say with styles what others say with tags. */
export function marksInside(element: HtmlElement, around: readonly Mark[]): readonly Mark[] {
  let set = around;
  const turn = (type: MarkType, on: boolean): void => {
    const attrs = type === marks.subscript || type === marks.superscript ? { html: true } : null;
    set = on ? type.create(attrs).addToSet(set) : type.removeFromSet(set);
  };
  const own = BY_TAG.get(element.tagName);
  if (own) turn(own, true);
  const href = element.tagName === 'a' && attribute(element, 'href')?.trim();
  if (href) set = marks.link.create({ href, title: attribute(element, 'title') ?? '' }).addToSet(set);

  if (attribute(element, 'style')) {
    const weight = style(element, 'font-weight');
    const slant = style(element, 'font-style');
    const line = style(element, 'text-decoration') + style(element, 'text-decoration-line');
    if (weight && weight !== 'inherit')
      turn(marks.bold, weight.startsWith('bold') || parseInt(weight) >= 600);
    if (slant && slant !== 'inherit') turn(marks.italic, slant !== 'normal');
    if (line.includes('underline')) turn(marks.underline, true);
    if (line.includes('line-through')) turn(marks.strike, true);
    if (style(element, 'vertical-align') === 'sub') turn(marks.subscript, true);
    if (style(element, 'vertical-align') === 'super') turn(marks.superscript, true);
    const fill = /^(span|mark)$/.test(element.tagName) ? fillOf(element) : '';
    if (fill || style(element, 'mso-highlight') || style(element, '--en-highlight'))
      set = marks.highlight.create({ colour: isYellow(fill) ? '' : fill }).addToSet(set);
  }
  const colour = /^(span|font)$/.test(element.tagName) && textColourOf(element);
  if (colour) set = marks.colour.create({ colour }).addToSet(set);
  // A link is underlined and coloured anyway.
  return marks.link.isInSet(set) ? marks.colour.removeFromSet(marks.underline.removeFromSet(set)) : set;
}
