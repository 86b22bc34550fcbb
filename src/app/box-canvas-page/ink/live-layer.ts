import { fromBase64 } from '../../core/bytes/base64';
import {
  around,
  followedBy,
  grown,
  overlap,
  rectOf,
  shifted,
  shiftedRect,
  type Rect,
  type Shift,
} from '../../core/canvas/geometry';
import { boundsOfInk, decodeInk, type Ink } from '../../core/canvas/stroke';
import type { PeerPresence } from '../../core/peers/state/network-state';
import type { Board } from '../board/board';
import { laidOver, paintInk } from './paint-ink';

/** In device pixels. The canvas is only as large as what it shows, and grows by this much. */
const STEP = 128;
/** How many points that are painted already go with the new ones, for a smooth joint. */
const OVERLAP = 4;
/** A peer's pointer with the longest name. */
const POINTER = { width: 300, height: 32 };

/** What is not finished yet: strokes being drawn here and by peers, a dragged selection, guides and pointers. */
export class LiveLayer {
  private blank = true;
  /** What the canvas shows, if that is one's own pen stroke and nothing else. */
  private begun: { points: Ink['points']; count: number; view: string } | null = null;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly board: Board,
  ) {}

  draw(peers: readonly PeerPresence[], dark: boolean): void {
    const { camera, liveInk$, preview, guides, selectedStrokes } = this.board;
    const dragging = preview()?.shift;
    const inks = [
      ...peers.map(({ ink }) => (ink ? decodeInk(fromBase64(ink)) : null)),
      liveInk$.value,
    ].filter((ink) => !!ink);
    const pointers = peers.flatMap(({ pointer }) => (pointer ? [shifted(pointer, camera.shift())] : []));
    const drawn = around([
      ...(dragging || guides().length ? [camera.screen] : []),
      ...inks.map((ink) => shiftedRect(boundsOfInk(ink), camera.shift())),
      ...pointers.map((at) => rectOf(at, { x: at.x + POINTER.width, y: at.y + POINTER.height })),
    ]);
    if (!drawn && this.blank) return;
    this.blank = !drawn;
    const area =
      drawn && overlap(drawn, camera.screen)
        ? onGrid(drawn, camera.screen)
        : rectOf({ x: 0, y: 0 }, { x: 1, y: 1 });
    const alone = inks.length === 1 && !pointers.length && !dragging && !guides().length;
    if (
      this.continued(alone ? liveInk$.value : null, JSON.stringify([area, camera.shift(), dark]), area, dark)
    )
      return;
    const context = laidOver(this.canvas, area);
    const ratio = toPixels(area);
    const paint = (all: readonly Ink[], shift: Shift): void =>
      paintAll(context, all, followedBy(shift, ratio), dark);
    paint(inks, camera.shift());
    if (dragging)
      paint(
        selectedStrokes().filter((stroke) => overlap(shiftedRect(stroke, dragging), camera.visible)),
        followedBy(dragging, camera.shift()),
      );

    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, ratio.x, ratio.y);
    Object.assign(context, { globalAlpha: 1, lineWidth: 1.25, strokeStyle: dark ? '#3cc2a6' : '#0b7561' });
    context.setLineDash([5, 4]);
    for (const line of guides()) {
      context.beginPath();
      for (const { x, y } of line.map((point) => shifted(point, camera.shift()))) context.lineTo(x, y);
      context.stroke();
    }
    context.setLineDash([]);
    for (const peer of peers) drawPointer(context, peer, camera.shift());
  }

  /** Paints only the new end of a stroke, if the rest is there, so that a long stroke costs no more than a short one. */
  private continued(ink: Ink | null, view: string, area: Rect, dark: boolean): boolean {
    const { begun } = this;
    this.begun = ink?.nib === 'pen' ? { points: ink.points, count: ink.points.length, view } : null;
    if (!ink || begun?.points !== ink.points || begun.view !== view) return false;
    const context = this.canvas.getContext('2d') as CanvasRenderingContext2D;
    const end = { ...ink, points: ink.points.slice(Math.max(0, begun.count - OVERLAP)) };
    paintAll(context, [end], followedBy(this.board.camera.shift(), toPixels(area)), dark);
    return true;
  }
}

function paintAll(
  context: CanvasRenderingContext2D,
  inks: readonly Ink[],
  { x, y, scale }: Shift,
  dark: boolean,
): void {
  context.setTransform(scale, 0, 0, scale, x, y);
  for (const ink of inks) paintInk(context, ink, scale, dark);
}

function toPixels({ minX, minY }: Rect): Shift {
  return { x: -minX, y: -minY, scale: devicePixelRatio };
}

/** The part of the screen to cover, in device pixels. */
function onGrid(drawn: Rect, screen: Rect): Rect {
  const { minX, minY, maxX, maxY } = grown(drawn, 2);
  const snap = (value: number, most: number, round: (value: number) => number): number =>
    round((Math.max(0, Math.min(most, value)) * devicePixelRatio) / STEP) * STEP;
  return {
    minX: snap(minX, screen.maxX, Math.floor),
    minY: snap(minY, screen.maxY, Math.floor),
    maxX: snap(maxX, screen.maxX, Math.ceil),
    maxY: snap(maxY, screen.maxY, Math.ceil),
  };
}

function drawPointer(
  context: CanvasRenderingContext2D,
  { pointer, name, colour }: PeerPresence,
  camera: Shift,
): void {
  if (!pointer) return;
  const { x, y } = shifted(pointer, camera);
  const label = [...name].slice(0, 24).join('');
  context.font = '600 11px "Inter Variable", sans-serif';
  context.fillStyle = colour;
  context.fill(new Path2D(`M${x} ${y}l5 15l2.5 -6.5l6.5 -2.5z`));
  context.beginPath();
  context.roundRect(x + 11, y + 12, context.measureText(label).width + 10, 17, 5);
  context.fill();
  context.fillStyle = '#fff';
  context.fillText(label, x + 16, y + 24.5);
}
