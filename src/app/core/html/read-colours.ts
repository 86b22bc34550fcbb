import { isColour, PALETTE } from '../text/model/colours';
import { attribute, style, type HtmlElement } from './element';

// A browser writes the page's own colours into what is copied, so only a clear colour counts, or one of ours.

const OURS = new Set<string>(Object.values(PALETTE).flat());
const NEUTRAL = /black|white|gr[ae]y|silver|snow|ivory|gainsboro|text|face/;

function channelsOf(colour: string): number[] | undefined {
  const hex = /^#(\w\w)(\w\w)(\w\w)$/.exec(colour.replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3'));
  return (
    hex?.slice(1).map((part) => parseInt(part, 16)) ??
    /^rgb\((\d+),\s*(\d+),\s*(\d+)\)/.exec(colour)?.slice(1).map(Number)
  );
}

/** Empty unless its channels differ by more than `spread`, and the strongest is above `brightest`. */
function clear(colour: string, spread: number, brightest: number): string {
  const channels = channelsOf(colour);
  if (!channels) return /^[a-z]+$/.test(colour) && isColour(colour) && !NEUTRAL.test(colour) ? colour : '';
  const hex = `#${channels.map((each) => Math.min(255, each).toString(16).padStart(2, '0')).join('')}`;
  const most = Math.max(...channels);
  return OURS.has(hex) || (most > brightest && most - Math.min(...channels) > spread) ? hex : '';
}

export function textColourOf(element: HtmlElement): string {
  return clear(style(element, 'color') || (attribute(element, 'color')?.toLowerCase() ?? ''), 70, 0);
}

export function fillOf(element: HtmlElement): string {
  const colour =
    style(element, 'background-color') ||
    style(element, 'background') ||
    (attribute(element, 'bgcolor')?.toLowerCase() ?? '');
  return element.tagName === 'span' ? clear(colour, 50, 200) : clear(colour, 15, 0);
}

/** The colour of a plain highlight, which Markdown can say. */
export function isYellow(colour: string): boolean {
  const [red = 0, green = 0, blue = 0] = channelsOf(colour) ?? [];
  return colour === 'yellow' || (red > 220 && green > 220 && green - blue > 50);
}
