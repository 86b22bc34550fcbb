import {
  concatTransformationMatrix,
  LineCapStyle,
  LineJoinStyle,
  PDFDocument,
  rgb,
  setLineJoin,
  type Color,
  type PDFPage,
} from '@cantoo/pdf-lib';
import { rectOfBox, type Box } from '../../core/canvas/box';
import {
  around,
  centreOf,
  cornersOf,
  grown,
  heightOf,
  holds,
  overlap,
  rectOf,
  widthOf,
  type Rect,
} from '../../core/canvas/geometry';
import { svgPathOf } from '../../core/canvas/ink-outline';
import { HIGHLIGHTER_OPACITY, paintOf } from '../../core/canvas/palette';
import type { Stroke } from '../../core/canvas/stroke';
import type { EditorContext } from '../../editor/context/context';
import { fileOf, type Picture } from './pictures';

type Matrix = [a: number, b: number, c: number, d: number, e: number, f: number];

interface Notes {
  readonly pictures: readonly Picture[];
  readonly strokes: readonly Stroke[];
}

const POINTS_PER_PIXEL = 0.75;
/** Readers refuse a page with a longer side. */
const LONGEST_SIDE = 14_400;

/** Each PDF page is copied as it is, and grows to hold what was written beside it. With none, the sheet is one page. */
export async function pdfOf(
  context: EditorContext,
  pages: readonly Box[],
  notes: Notes,
  area: Rect,
): Promise<Uint8Array> {
  const out = await PDFDocument.create();
  if (!pages.length) {
    const unit = Math.min(POINTS_PER_PIXEL, LONGEST_SIDE / Math.max(widthOf(area), heightOf(area)));
    await annotate(out.addPage(), [unit, 0, 0, -unit, 0, 0], area, notes);
  }
  const ordered = pages.toSorted((a, b) => a.y - b.y || a.x - b.x);
  const copies = new Map<Box, PDFPage | undefined>();
  for (const src of new Set(ordered.map(({ pdf }) => pdf?.src ?? ''))) {
    // Together, so that the pages go on sharing their fonts and images.
    const own = ordered.filter(({ pdf }) => pdf?.src === src);
    const file = await fileOf(context, src);
    if (!file) continue;
    const source = await PDFDocument.load(await file.arrayBuffer(), { password: '' });
    const copied = await out.copyPages(
      source,
      own.map(({ pdf }) => (pdf?.page ?? 1) - 1),
    );
    own.forEach((box, index) => copies.set(box, copied[index]));
  }
  const rects = [...notes.pictures.map(({ rect }) => rect), ...notes.strokes];
  const nearest = rects.map((rect) =>
    ordered.reduce((best, box) => (gap(rect, box) < gap(rect, best) ? box : best), ordered[0] as Box),
  );
  for (const box of ordered) {
    const page = out.addPage(
      copies.get(box) ?? [box.width * POINTS_PER_PIXEL, box.height * POINTS_PER_PIXEL],
    );
    const beside = rects
      .filter((rect, index) => nearest[index] === box && !holds(rectOfBox(box), rect))
      .map((rect) => grown(rect, 12));
    await annotate(page, matrixFor(page, box), around([rectOfBox(box), ...beside]) ?? area, notes);
  }
  return out.save();
}

function gap(rect: Rect, box: Box): number {
  const { x, y } = centreOf(rect);
  const { minX, minY, maxX, maxY } = rectOfBox(box);
  return Math.hypot(Math.max(minX - x, 0, x - maxX), Math.max(minY - y, 0, y - maxY));
}

/** From the sheet to the page's own coordinates, which run upwards and may be turned. */
function matrixFor(page: PDFPage, box: Box): Matrix {
  const { x, y, width, height } = page.getCropBox();
  const turns = (((page.getRotation().angle / 90) % 4) + 4) % 4;
  const unit = (turns % 2 ? height : width) / (box.width * box.scale);
  const turned: Matrix[] = [
    [unit, 0, 0, -unit, x, y + height],
    [0, unit, unit, 0, x, y],
    [-unit, 0, 0, unit, x + width, y],
    [0, -unit, -unit, 0, x + width, y + height],
  ];
  const [a, b, c, d, e, f] = turned[turns] ?? (turned[0] as Matrix);
  return [a, b, c, d, e - a * box.x - c * box.y, f - b * box.x - d * box.y];
}

async function annotate(
  page: PDFPage,
  [a, b, c, d, e, f]: Matrix,
  area: Rect,
  { pictures, strokes }: Notes,
): Promise<void> {
  const [first, , third] = cornersOf(area).map(({ x, y }) => ({
    x: a * x + c * y + e,
    y: b * x + d * y + f,
  }));
  const paper = first && third ? rectOf(first, third) : area;
  page.setMediaBox(paper.minX, paper.minY, widthOf(paper), heightOf(paper));
  page.setCropBox(paper.minX, paper.minY, widthOf(paper), heightOf(paper));
  // The library turns an SVG path upside down itself, so what it draws on is the sheet with y negated.
  page.pushOperators(concatTransformationMatrix(a, b, -c, -d, e, f), setLineJoin(LineJoinStyle.Round));
  for (const { rect, canvas } of pictures.filter(({ rect }) => overlap(rect, area))) {
    page.drawImage(await page.doc.embedPng(canvas.toDataURL()), {
      x: rect.minX,
      y: -rect.maxY,
      width: widthOf(rect),
      height: heightOf(rect),
    });
  }
  for (const stroke of strokes.filter((each) => overlap(each, area))) {
    const line = {
      color: stroke.fill ? colourOf(stroke.fill) : undefined,
      borderColor: colourOf(stroke.colour),
      borderWidth: stroke.width,
      borderLineCap: LineCapStyle.Round,
      borderOpacity: stroke.nib === 'highlighter' ? HIGHLIGHTER_OPACITY : undefined,
    };
    page.drawSvgPath(svgPathOf(stroke), {
      x: 0,
      y: 0,
      ...(stroke.nib === 'pen' ? { color: colourOf(stroke.colour) } : line),
    });
  }
}

function colourOf(colour: string): Color {
  const channel = (at: number): number => parseInt(paintOf(colour).slice(at, at + 2), 16) / 255;
  return rgb(channel(1), channel(3), channel(5));
}
