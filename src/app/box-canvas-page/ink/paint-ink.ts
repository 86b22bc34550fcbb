import { heightOf, widthOf, type Rect } from '../../core/canvas/geometry';
import { trace, traceCentre } from '../../core/canvas/ink-outline';
import { HIGHLIGHTER_OPACITY, paintOf } from '../../core/canvas/palette';
import type { Ink } from '../../core/canvas/stroke';

const outlines = new WeakMap<Ink, Path2D>();
/** In device pixels. Under this width, pressure makes no difference that can be seen. */
const HAIRLINE = 1.2;

/** Paints in sheet coordinates. `scale` is how many device pixels the context makes of one unit. */
export function paintInk(context: CanvasRenderingContext2D, ink: Ink, scale: number, dark: boolean): void {
  context.globalAlpha = ink.nib === 'highlighter' ? HIGHLIGHTER_OPACITY : 1;
  if (ink.nib === 'pen' && ink.width * scale > HAIRLINE) {
    let outline = outlines.get(ink);
    if (!outline) trace(ink, (outline = new Path2D()));
    outlines.set(ink, outline);
    context.fillStyle = paintOf(ink.colour, dark);
    context.fill(outline);
    return;
  }
  context.beginPath();
  traceCentre(ink, context);
  context.fillStyle = paintOf(ink.fill, dark);
  if (ink.fill) context.fill();
  context.strokeStyle = paintOf(ink.colour, dark);
  context.lineWidth = Math.max(ink.width, 0.5 / scale);
  context.lineCap = context.lineJoin = 'round';
  context.stroke();
}

/**
 * Clears a canvas and lays it over an area of its parent. The area is in device pixels, and so is the context, which
 * counts from the parent's corner.
 */
export function laidOver(canvas: HTMLCanvasElement, area: Rect): CanvasRenderingContext2D {
  const [width, height] = [widthOf(area), heightOf(area)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const css = (length: number): string => `${length / devicePixelRatio}px`;
  Object.assign(canvas.style, {
    left: css(area.minX),
    top: css(area.minY),
    width: css(width),
    height: css(height),
  });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.setTransform(1, 0, 0, 1, -area.minX, -area.minY);
  context.clearRect(area.minX, area.minY, width, height);
  return context;
}
