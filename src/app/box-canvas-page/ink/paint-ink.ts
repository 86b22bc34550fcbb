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

/** Sizes a canvas to the device's pixels and clears it. */
export function cleared(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  const [wide, high] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (canvas.width !== wide || canvas.height !== high) Object.assign(canvas, { width: wide, height: high });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.resetTransform();
  context.clearRect(0, 0, wide, high);
  return context;
}
