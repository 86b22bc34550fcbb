import type { Mark } from 'prosemirror-model';
import { isColour } from '../../text/model/colours';
import { marks } from '../../text/model/schema';

const OPENING =
  /^<(?:(?:span|mark) +style=(["'])\s*(color|background(?:-color)?)\s*:\s*([^;"']+?)\s*;?\s*\1|font +color=(["']?)([^"'\s>]+)\4) *>$/;

/** For an opening tag that says a colour and nothing else. */
export function colourMarkOf(tag: string): Mark | null {
  const [, , property = 'color', styled, , named] = OPENING.exec(tag) ?? [];
  const colour = styled ?? named;
  if (!isColour(colour) || (tag.startsWith('<mark') && property === 'color')) return null;
  return (property === 'color' ? marks.colour : marks.highlight).create({ colour });
}

/** The opening and the closing tag, for a mark that has a colour. */
export function colourTags({ type, attrs: { colour } }: Mark): [string, string] | null {
  if (!isColour(colour)) return null;
  return type === marks.colour
    ? [`<span style="color: ${colour}">`, '</span>']
    : [`<mark style="background: ${colour}">`, '</mark>'];
}
