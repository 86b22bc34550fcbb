import { followedBy, overlap, shifted, shiftedRect, type Shift } from '../../core/canvas/geometry';
import { decodeInk, type Ink } from '../../core/canvas/stroke';
import { fromBase64 } from '../../core/storage/base64';
import type { PeerPresence } from '../../core/sync/network-state';
import type { Board } from '../board';
import { cleared, paintInk } from './paint-ink';

/** What is not finished yet: strokes being drawn here and by peers, a dragged selection, guides and pointers. */
export class LiveLayer {
  private blank = true;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly board: Board,
  ) {}

  draw(peers: readonly PeerPresence[], dark: boolean): void {
    const { camera, liveInk, preview, guides, selectedStrokes } = this.board;
    const dragging = preview()?.shift;
    const inks = [...peers.map(({ ink }) => (ink ? decodeInk(fromBase64(ink)) : null)), liveInk()].filter(
      (ink) => !!ink,
    );
    const blank = !inks.length && !dragging && !guides().length && !peers.some(({ pointer }) => pointer);
    if (blank && this.blank) return;
    this.blank = blank;
    const context = cleared(this.canvas, camera.size().width, camera.size().height);
    const ratio = { x: 0, y: 0, scale: devicePixelRatio };
    const paint = (all: readonly Ink[], shift: Shift): void => {
      const { x, y, scale } = followedBy(shift, ratio);
      context.setTransform(scale, 0, 0, scale, x, y);
      for (const ink of all) paintInk(context, ink, scale, dark);
    };
    paint(inks, camera.shift());
    if (dragging)
      paint(
        selectedStrokes().filter((stroke) => overlap(shiftedRect(stroke, dragging), camera.visible)),
        followedBy(dragging, camera.shift()),
      );

    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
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
