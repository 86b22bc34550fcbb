import { rectOfBox } from '../../core/canvas/box';
import { around, grown, heightOf, widthOf, type Rect } from '../../core/canvas/geometry';
import { inkElement, svgOf } from '../../core/canvas/ink-svg';
import { byDepth } from '../../core/canvas/sheet';
import type { Stroke } from '../../core/canvas/stroke';
import { escapeHtml, tag } from '../../core/html/write-html';
import { safeFileName } from '../../core/interchange/bundle/file-names';
import { element } from '../../widgets/dom';
import { download } from '../../widgets/download';
import type { Board } from '../board/board';
import { paintInk } from '../ink/paint-ink';
import { EXPORT_SCALE, pictureOf, type Picture } from './pictures';

const MARGIN = 24;
/** What every browser can make a canvas of. A larger sheet is scaled down. */
const [LONGEST_SIDE, MOST_PIXELS] = [16_000, 16e6];

export async function exportSheet(board: Board, format: 'png' | 'svg' | 'pdf', title: string): Promise<void> {
  const { sheet, context } = board;
  const strokes = [...sheet.strokes.values()].sort(byDepth);
  const pages = format === 'pdf' ? sheet.boxes.filter(({ pdf }) => pdf) : [];
  const boxes = sheet.boxes.filter((box) => !pages.includes(box));
  const progress = context.notices.progress('Exporting');
  try {
    const pictures: Picture[] = [];
    for (const box of boxes) {
      progress.show(pictures.push(await pictureOf(board, box)) / (boxes.length + 1));
      if (progress.cancelled) return;
    }
    const content = around([
      ...strokes,
      ...pictures.map(({ rect }) => rect),
      ...pages.map((page) => rectOfBox(page)),
    ]);
    if (!content) return context.notices.say('There is nothing on this canvas to export yet.');
    const area = grown(content, MARGIN);
    const write = {
      png: () => pngOf(area, pictures, strokes),
      svg: () =>
        svgOf(area, [
          tag('rect', { ...frameOf(area), fill: '#fff' }),
          ...pictures.map(imageElement),
          ...strokes.map(inkElement),
        ]),
      pdf: async () => (await import('./export-pdf')).pdfOf(context, pages, { pictures, strokes }, area),
    };
    download(new Blob([(await write[format]()) as BlobPart]), `${safeFileName(title)}.${format}`);
  } finally {
    progress.end();
  }
}

function frameOf(rect: Rect): Record<string, number> {
  return { x: rect.minX, y: rect.minY, width: widthOf(rect), height: heightOf(rect) };
}

function imageElement({ rect, canvas, text }: Picture): string {
  // XML allows no control characters, not even escaped.
  return tag(
    'image',
    { ...frameOf(rect), href: canvas.toDataURL() },
    tag('title', {}, escapeHtml(text.replace(/(?!\n)\p{Cc}/gu, ' '))),
  );
}

async function pngOf(area: Rect, pictures: readonly Picture[], strokes: readonly Stroke[]): Promise<Blob> {
  const [width, height] = [widthOf(area), heightOf(area)];
  const scale = Math.min(
    EXPORT_SCALE,
    LONGEST_SIDE / Math.max(width, height),
    Math.sqrt(MOST_PIXELS / width / height),
  );
  const canvas = element('canvas', { width: Math.ceil(width * scale), height: Math.ceil(height * scale) });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.fillStyle = '#fff';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.setTransform(scale, 0, 0, scale, -area.minX * scale, -area.minY * scale);
  for (const { rect, canvas: picture } of pictures)
    context.drawImage(picture, rect.minX, rect.minY, widthOf(rect), heightOf(rect));
  for (const stroke of strokes) paintInk(context, stroke, scale, false);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error('The browser could not make so large a picture. Export it as SVG or PDF.');
  return blob;
}
