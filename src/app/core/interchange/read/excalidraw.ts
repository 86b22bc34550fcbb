import * as v from 'valibot';
import { around, centreOf, rectOf, type Point } from '../../canvas/geometry';
import { arrowHead, shapePoints } from '../../canvas/shapes';
import type { SheetEdit } from '../../canvas/sheet-edits';
import { sourceBlock } from '../../markdown/read-blocks';
import { marks, nodes, schema } from '../../text/model/schema';
import type { InputFile } from '../bundle/bundle';
import type { Content } from '../bundle/draft';
import { Finite, jsonOf, shaped } from '../files/json';
import { plainBlocks } from './documents';
import type { Folder } from './folder';
import { boxEdit, inkColour, pathEdit, placed, pointsIn } from './sheet-parts';

const Words = v.nullish(v.string(), '');
const number = (fallback: number): v.NullishSchema<typeof Finite, number> => v.nullish(Finite, fallback);
const ElementSchema = v.object({
  ...{
    type: v.string(),
    x: Finite,
    y: Finite,
    width: number(0),
    height: number(0),
    angle: number(0),
    isDeleted: v.optional(v.boolean()),
  },
  ...{
    strokeColor: Words,
    backgroundColor: Words,
    strokeStyle: Words,
    fillStyle: Words,
    strokeWidth: number(1),
    opacity: number(100),
  },
  ...{
    text: Words,
    name: Words,
    link: Words,
    fileId: Words,
    fontSize: number(20),
    startArrowhead: Words,
    endArrowhead: Words,
  },
  points: v.optional(v.array(v.tuple([Finite, Finite])), []),
  pressures: v.nullish(v.array(Finite), []),
});
const Elements = v.array(ElementSchema);
const FileSchema = v.object({
  type: v.picklist(['excalidraw', 'excalidrawlib', 'excalidraw/clipboard']),
  elements: v.optional(Elements),
  libraryItems: v.optional(v.array(v.object({ name: Words, elements: Elements })), []),
  library: v.optional(v.array(Elements), []),
  files: v.nullish(v.record(v.string(), v.object({ dataURL: v.string() })), {}),
});
type Element = v.InferOutput<typeof ElementSchema>;

const GAP = 60;
const TEXT_SIZE = 16;

/** A scene as it lies, or a library's items one under the other. */
export async function excalidrawContent(file: InputFile, folder: Folder): Promise<Content> {
  const { elements, libraryItems, library, files } = shaped(
    FileSchema,
    await jsonOf(file),
    'an Excalidraw file',
  );
  const remark = (what: string): void => folder.draft.remark(file.path, what);
  const groups = [
    ...(elements ? [elements] : library).map((each) => ({ name: '', elements: each })),
    ...libraryItems,
  ];
  const edits: SheetEdit[] = [];
  let y = GAP;
  for (const { name, elements: group } of groups) {
    const parts: SheetEdit[] = [];
    for (const element of group.filter(({ isDeleted }) => !isDeleted)) {
      const { type, x, y, width, fileId, link } = element;
      if (element.strokeStyle.startsWith('d') || element.opacity < 100)
        remark('Dashed and see-through lines became plain ones.');
      if (element.angle && (type === 'text' || type === 'image'))
        remark('Turned text and pictures are upright.');
      const src = Object.hasOwn(files, fileId) ? files[fileId]?.dataURL : undefined;
      const own = src
        ? [
            boxEdit(
              { x, y, width },
              await folder.linked([nodes.paragraph.create(null, nodes.image.create({ src }))], file.path),
            ),
          ]
        : editsOf(element);
      if (link)
        own.push(
          boxEdit({ x, y: y + element.height }, [
            nodes.paragraph.create(null, schema.text(link, [marks.link.create({ href: link })])),
          ]),
        );
      if (!own.length) remark(`Left out: an element of the type “${type}” that has nothing to show.`);
      parts.push(...own);
    }
    if (name) edits.push(boxEdit({ x: GAP, y }, [sourceBlock(nodes.heading, name, { level: 3 })]));
    const moved = placed(parts, { x: GAP, y: name ? y + GAP : y });
    y = (around(pointsIn(moved).map((point) => rectOf(point)))?.maxY ?? y) + GAP;
    for (const edit of moved) edits.push(edit);
  }
  return { edits };
}

function editsOf(element: Element): SheetEdit[] {
  const { type, x, y, width, height, strokeWidth, backgroundColor, pressures } = element;
  const colour = inkColour(element.strokeColor);
  if (type === 'text') {
    const scale = Math.max(0.1, element.fontSize / TEXT_SIZE);
    return [
      boxEdit(
        { x: x - 10 * scale, y: y - 8 * scale, width: (width * 1.3) / scale + 30, scale, colour },
        plainBlocks(element.text),
      ),
    ];
  }
  const outline = outlineOf(element);
  if (!outline.length) return [];
  const centre = element.points.length
    ? centreOf(around(outline.map((point) => rectOf(point))) ?? rectOf(element))
    : { x: x + width / 2, y: y + height / 2 };
  const [cos, sin] = [Math.cos(element.angle), Math.sin(element.angle)];
  const points = outline.map((point, index) => ({
    x: centre.x + (point.x - centre.x) * cos - (point.y - centre.y) * sin,
    y: centre.y + (point.x - centre.x) * sin + (point.y - centre.y) * cos,
    pressure: pressures[index] ?? 0.5,
  }));
  if (type === 'freedraw')
    return [pathEdit([], { nib: 'pen', colour, width: Math.max(0.5, strokeWidth * 3), points })];
  // Ink lies over text, so a fill would hide a shape's label, and a hatched one was never meant to cover.
  const filled = element.fillStyle === 'solid' && type === 'line' && /^#[0-9a-f]{6}$/i.test(backgroundColor);
  const edge = element.strokeColor === 'transparent' || !colour ? inkColour(backgroundColor) : colour;
  const label = element.name ? [boxEdit({ x, y: y - 40 }, plainBlocks(element.name))] : [];
  return [
    pathEdit(points, {
      colour: filled ? colour : edge,
      fill: filled ? backgroundColor : '',
      width: Math.max(0.5, strokeWidth),
    }),
    ...label,
  ];
}

function outlineOf({
  type,
  x,
  y,
  width,
  height,
  points,
  strokeWidth,
  startArrowhead,
  endArrowhead,
}: Element): Point[] {
  const far = { x: x + width, y: y + height };
  if (type === 'ellipse') return shapePoints('ellipse', { x, y }, far, 0);
  if (/^(rectangle|(magic)?frame|embeddable|iframe)$/.test(type))
    return shapePoints('rectangle', { x, y }, far, 0);
  if (type === 'diamond')
    return [
      [0.5, 0],
      [1, 0.5],
      [0.5, 1],
      [0, 0.5],
      [0.5, 0],
    ].map(([across = 0, down = 0]) => ({ x: x + across * width, y: y + down * height }));
  const line = points.map(([dx, dy]) => ({ x: x + dx, y: y + dy }));
  const head = (wanted: string, from?: Point, tip?: Point): Point[] =>
    wanted && from && tip ? arrowHead(from, tip, Math.max(2, strokeWidth)) : [];
  return [
    ...head(startArrowhead, line[1], line[0]),
    ...line,
    ...head(endArrowhead, line.at(-2), line.at(-1)),
  ];
}
