import type { CheckedAttribute } from './attribute';

/** What the menus offer: by name, the colour of text and that of what lies behind it. */
export const PALETTE = {
  Grey: ['#6b7280', '#e5e7eb'],
  Red: ['#dc2626', '#fecaca'],
  Orange: ['#c2570c', '#fed7aa'],
  Yellow: ['#a16207', '#fef08a'],
  Green: ['#15803d', '#bbf7d0'],
  Blue: ['#2563eb', '#bfdbfe'],
  Violet: ['#7e22ce', '#e9d5ff'],
  Pink: ['#db2777', '#fbcfe8'],
} as const;

const COLOUR = /^(?:#[\da-f]{3,8}|[a-z]{3,20}|(?:rgb|hsl)a?\([\d\s.,%/]{5,40}\))$/i;
const KEYWORD = /^(?:inherit|initial|unset|revert|none|transparent|currentcolor|auto|window\w*)$/i;

/** Only what can do nothing else in a style. */
export function isColour(value: unknown): value is string {
  return typeof value === 'string' && COLOUR.test(value) && !KEYWORD.test(value);
}

export function colourAttribute(fallback = ''): CheckedAttribute {
  return { default: fallback, accepts: isColour };
}

/** The app's styles read `--colour`, and keep it legible in either theme. Other apps read the property. */
export function colourStyle(property: 'color' | 'background-color', colour: unknown): string | null {
  return isColour(colour) ? `${property}: ${colour}; --colour: ${colour};` : null;
}
