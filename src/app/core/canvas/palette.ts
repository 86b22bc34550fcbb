/** Each colour on light paper and on dark. The default, with no name, is the colour of text. */
export const INK_COLOURS: Readonly<Record<string, readonly [light: string, dark: string]>> = {
  '': ['#1d2628', '#e1e8e7'],
  red: ['#d13b2a', '#ff8475'],
  orange: ['#c76a00', '#ffb252'],
  yellow: ['#f2c200', '#f5d547'],
  green: ['#0f8a6c', '#3cc2a6'],
  blue: ['#2563d4', '#7fb0ff'],
  violet: ['#8a45c9', '#c9a0f5'],
};

export const HIGHLIGHTER_OPACITY = 0.35;

/** Always `#rrggbb`, whatever a peer has stored. */
export function paintOf(colour: string, dark = false): string {
  if (/^#[0-9a-f]{6}$/i.test(colour)) return colour;
  return (INK_COLOURS[Object.hasOwn(INK_COLOURS, colour) ? colour : ''] ?? [])[Number(dark)] ?? '#000000';
}
