import { tag } from '../html/write-html';
import { heightOf, widthOf, type Rect } from './geometry';
import { svgPathOf } from './ink-outline';
import { HIGHLIGHTER_OPACITY, paintOf } from './palette';
import type { Ink } from './stroke';

export function inkElement(ink: Ink): string {
  const d = svgPathOf(ink);
  if (ink.nib === 'pen') return tag('path', { d, fill: paintOf(ink.colour) });
  const opacity = ink.nib === 'highlighter' ? HIGHLIGHTER_OPACITY : null;
  return tag('path', {
    d,
    fill: ink.fill ? paintOf(ink.fill) : 'none',
    stroke: paintOf(ink.colour),
    'stroke-width': ink.width,
    opacity,
  });
}

/** An SVG of a part of a sheet, in the colours of light paper. */
export function svgOf(area: Rect, elements: readonly string[]): string {
  const [width, height] = [widthOf(area), heightOf(area)];
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    viewBox: `${area.minX} ${area.minY} ${width} ${height}`,
    width,
    height,
  };
  return tag(
    'svg',
    { ...attributes, 'stroke-linecap': 'round', 'stroke-linejoin': 'round' },
    elements.join('\n'),
  );
}
