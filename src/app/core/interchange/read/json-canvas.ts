import type { Node } from 'prosemirror-model';
import * as v from 'valibot';
import { centreOf, distance, rectOf, type Point } from '../../canvas/geometry';
import { arrowHead, shapePoints } from '../../canvas/shapes';
import type { SheetEdit } from '../../canvas/sheet-edits';
import { sourceBlock } from '../../markdown/read-blocks';
import { readMarkdown } from '../../markdown/read-markdown';
import { isShown } from '../../text/model/attachment-url';
import { marks, nodes, schema } from '../../text/model/schema';
import type { InputFile } from '../bundle/bundle';
import type { Content } from '../bundle/draft';
import { Finite, jsonOf, shaped } from '../files/json';
import type { Folder } from './folder';
import { boxEdit, inkColour, pathEdit, placed } from './sheet-parts';

const Words = v.optional(v.string(), '');
const NodeSchema = v.object({
  ...{ id: v.string(), type: v.string(), x: Finite, y: Finite, width: Finite, height: Finite },
  ...{ color: Words, text: Words, file: Words, subpath: Words, url: Words, label: Words, background: Words },
});
const EdgeSchema = v.object({
  fromNode: v.string(),
  toNode: v.string(),
  fromSide: Words,
  toSide: Words,
  fromEnd: Words,
  toEnd: Words,
  color: Words,
  label: Words,
});
const CanvasSchema = v.object({
  nodes: v.optional(v.array(NodeSchema), []),
  edges: v.optional(v.array(EdgeSchema), []),
});
type CanvasNode = v.InferOutput<typeof NodeSchema>;

/** The format's six numbered colours. */
export const PRESET_COLOURS = ['', 'red', 'orange', 'yellow', 'green', 'blue', 'violet'];
const colourOf = (color: string): string => PRESET_COLOURS[Number(color)] ?? inkColour(color);

export async function jsonCanvasContent(file: InputFile, folder: Folder): Promise<Content> {
  const canvas = shaped(CanvasSchema, await jsonOf(file), 'a JSON Canvas');
  const remark = (what: string): void => folder.draft.remark(file.path, what);
  const edits: SheetEdit[] = [];
  const label = (text: string, at: Point): unknown =>
    text && edits.push(boxEdit({ ...at, width: 240 }, [sourceBlock(nodes.paragraph, text)]));
  for (const node of canvas.nodes) {
    const { x, y, width, height } = node;
    const frame = shapePoints('rectangle', node, { x: x + width, y: y + height }, 0);
    if (node.type === 'group' || node.color)
      edits.push(pathEdit(frame, { colour: colourOf(node.color), width: 1.5 }));
    if (node.background) remark('Left out: the background picture of a group.');
    const blocks = node.type === 'group' ? [] : blocksOf(node);
    if (node.type === 'group') label(node.label, { x, y: y - 40 });
    else if (blocks.length)
      edits.push(boxEdit({ x, y, width, height }, await folder.linked(blocks, file.path)));
    else remark(`Left out: a node of the unknown type “${node.type}”.`);
    if (node.type === 'file' && !(await folder.urlOf(file.path, node.file)))
      remark(`It shows “${node.file}”, which is not among the files.`);
  }
  const byId = new Map(canvas.nodes.map((node) => [node.id, node]));
  for (const edge of canvas.edges) {
    const [start, end] = [byId.get(edge.fromNode), byId.get(edge.toNode)];
    if (!start || !end) continue;
    const [from, to] = [sideOf(start, edge.fromSide, end), sideOf(end, edge.toSide, start)];
    const points = [
      ...(edge.fromEnd === 'arrow' ? arrowHead(to, from, 2) : []),
      from,
      to,
      ...(edge.toEnd === 'none' ? [] : arrowHead(from, to, 2)),
    ];
    edits.push(pathEdit(points, { colour: colourOf(edge.color) }));
    label(edge.label, centreOf(rectOf(from, to)));
  }
  if (canvas.edges.length) remark('Its connections became arrows, which do not follow a box that is moved.');
  return { edits: placed(edits) };
}

function blocksOf({ type, text, file, subpath, url }: CanvasNode): readonly Node[] {
  if (type === 'text') return readMarkdown(text).children;
  if (type === 'link' && url)
    return [nodes.paragraph.create(null, schema.text(url, [marks.link.create({ href: url })]))];
  if (type !== 'file') return [];
  const target = file.replace(/\.md$/i, '') + subpath;
  return [
    nodes.paragraph.create(
      null,
      isShown(file)
        ? nodes.image.create({ src: encodeURI(file) })
        : nodes.wiki_link.create({ target, embed: true }),
    ),
  ];
}

function sideOf({ x, y, width, height }: CanvasNode, side: string, towards: CanvasNode): Point {
  const sides = new Map([
    ['top', { x: x + width / 2, y }],
    ['right', { x: x + width, y: y + height / 2 }],
    ['bottom', { x: x + width / 2, y: y + height }],
    ['left', { x, y: y + height / 2 }],
  ]);
  const aim = { x: towards.x + towards.width / 2, y: towards.y + towards.height / 2 };
  return (
    sides.get(side) ?? ([...sides.values()].sort((a, b) => distance(a, aim) - distance(b, aim))[0] as Point)
  );
}
