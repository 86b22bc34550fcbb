import type { Node } from 'prosemirror-model';
import type * as Y from 'yjs';
import { textNameOf } from '../../canvas/box';
import { around, heightOf, widthOf } from '../../canvas/geometry';
import { inkElement, svgOf } from '../../canvas/ink-svg';
import { byDepth, Sheet } from '../../canvas/sheet';
import { writeMarkdown } from '../../markdown/write-markdown';
import { PAGE_TEXT } from '../../notebook/block-page';
import { threadsOf } from '../../notebook/comments';
import { documentIn } from '../../notebook/page-content';
import { parsePageUrl, withAddresses } from '../../text/model/addresses';
import { encodePath } from '../../text/model/attachment-url';
import { mapNodes } from '../../text/model/map-nodes';
import { nodes } from '../../text/model/schema';
import { parseWikiTarget, withWikiPage } from '../../text/model/wiki-target';
import { documentOfBundle, type Bundle, type OnProgress, type OutputFile } from '../bundle/bundle';
import { folderOf, joinPath, nameIn, relativePath, stemOf } from '../bundle/file-names';
import { Plan } from './plan';

export function vaultPlan(bundle: Bundle, root: string | null): Plan {
  return new Plan(bundle, root, ({ kind }) => (kind === 'canvas' ? '.canvas' : '.md'));
}

/** A folder of Markdown and JSON Canvas files that Obsidian opens. */
export function* vaultFiles(plan: Plan, onProgress: OnProgress): Generator<OutputFile> {
  const names = new Map<string, number>();
  for (const path of plan.paths.values())
    names.set(nameIn(path).toLowerCase(), (names.get(nameIn(path).toLowerCase()) ?? 0) + 1);
  let done = 0;
  for (const [id, path] of plan.paths) {
    const doc = documentOfBundle(plan.bundle, id);
    const markdownOf = (text: string): string =>
      writeMarkdown(withPaths(documentIn(doc, text), plan, path, names));
    if (!plan.bundle.documents.has(id))
      plan.remarks.push({ where: path, what: 'It has not reached this device, and is empty here.' });
    if (threadsOf(doc).length)
      plan.remarks.push({
        where: path,
        what: 'Its comments have no form in Markdown. The JSON export has them.',
      });
    if (path.endsWith('.md')) yield { path, content: markdownOf(PAGE_TEXT) };
    else yield* canvasFiles(doc, plan, path, markdownOf);
    yield* plan.takeFiles();
    onProgress(++done / plan.paths.size);
  }
}

/** `names` counts the pages that have each file name. */
function withPaths(doc: Node, plan: Plan, here: string, names: ReadonlyMap<string, number>): Node {
  const linked = withAddresses(doc, (url) => {
    const path = plan.pathOf(url, here);
    const { page, heading } = parsePageUrl(url) ?? {};
    const address = path ? relativePath(here, path) : page && `${plan.outline.labelOf(page)}.md`;
    return address && encodePath(address) + (heading ? `#${heading}` : '');
  });
  return mapNodes(linked, (node) => {
    const { page } = node.type === nodes.wiki_link ? parseWikiTarget(node.attrs['target']) : { page: '' };
    const path = page && plan.pathOf(plan.urlOfWikiLink(node.attrs), here);
    if (!path) return node;
    const plain = (name: string): string => name.toLowerCase().replace(/\.md$/, '');
    const unique = (names.get(nameIn(path).toLowerCase()) ?? 0) <= 1;
    const stillRight =
      [joinPath(folderOf(here), page), joinPath(page)].map(plain).includes(plain(path)) ||
      (unique && `/${plain(path)}`.endsWith(`/${plain(page)}`));
    const target = withWikiPage(node.attrs['target'], (unique ? nameIn(path) : path).replace(/\.md$/, ''));
    return stillRight ? node : node.type.create({ ...node.attrs, target }, null, node.marks);
  });
}

function* canvasFiles(
  doc: Y.Doc,
  plan: Plan,
  path: string,
  markdownOf: (text: string) => string,
): Generator<OutputFile> {
  const sheet = Sheet.of(doc);
  const frame = (x: number, y: number, width: number, height: number): object => ({
    x: Math.round(x),
    y: Math.round(y),
    width: Math.round(width),
    height: Math.round(height),
  });
  const canvasNodes: object[] = sheet.boxes.map(({ id, x, y, width, height, scale, pdf }) => {
    if (pdf)
      return {
        id,
        type: 'file',
        file: plan.pathOf(pdf.src, path),
        subpath: `#page=${pdf.page}`,
        ...frame(x, y, width * scale, height * scale),
      };
    const text = markdownOf(textNameOf(id)).trimEnd();
    const lines = text
      .split('\n')
      .reduce(
        (sum, line) =>
          sum + (line.startsWith('![') ? width / 36 : Math.max(1, Math.ceil((line.length * 8) / width))),
        0,
      );
    return {
      id,
      type: 'text',
      text,
      ...frame(x, y, width * scale, Math.max(height, 30 + 26 * lines) * scale),
    };
  });
  const strokes = [...sheet.strokes.values()].sort(byDepth);
  const area = around(strokes);
  if (area) {
    const file = plan.claims.claim(folderOf(path), `${stemOf(path)} ink`, '.svg');
    yield { path: file, content: svgOf(area, strokes.map(inkElement)) };
    // First, and so under the boxes, where it does not keep them from being clicked.
    canvasNodes.unshift({
      id: 'ink',
      type: 'file',
      file,
      ...frame(area.minX, area.minY, widthOf(area), heightOf(area)),
    });
  }
  yield { path, content: `${JSON.stringify({ nodes: canvasNodes, edges: [] }, null, '\t')}\n` };
}
