import type * as Y from 'yjs';
import { toBase64 } from '../../bytes/base64';
import { sizeLabel } from '../../bytes/size-label';
import { textNameOf } from '../../canvas/box';
import { byDepth, Sheet } from '../../canvas/sheet';
import { writeMarkdown } from '../../markdown/write-markdown';
import { PAGE_TEXT } from '../../notebook/block-page';
import { threadsOf } from '../../notebook/comments';
import { Outline } from '../../notebook/outline';
import { documentIn } from '../../notebook/page-content';
import { CHAT, OUTLINE } from '../../storage/document-key';
import { documentOfBundle, type Bundle, type BundledHistory, type OnProgress } from '../bundle/bundle';
import { LIMITS } from '../files/input';
import {
  FORMAT,
  FORMAT_VERSION,
  outlineChecksum,
  pageChecksum,
  type BoxEntry,
  type NotebookFile,
  type PageEntry,
} from '../files/notebook-file-format';

const rounded = (value: number): number => Number(value.toFixed(3)) + 0;

function contentOf(
  doc: Y.Doc,
  page: string,
): Pick<PageEntry, 'markdown' | 'paper' | 'ink' | 'threads'> & { boxes: BoxEntry[] } {
  const { strokes, boxes, paper } = Sheet.of(doc);
  const markdownOf = (text: string): string => writeMarkdown(documentIn(doc, text));
  return {
    markdown: markdownOf(PAGE_TEXT),
    paper,
    ink: [...strokes.values()].sort(byDepth).map(({ nib, colour, fill, width, points }) => ({
      ...{ nib, colour, fill, width },
      points: points.map(({ x, y, pressure }): [number, number, number] => [
        rounded(x),
        rounded(y),
        rounded(pressure),
      ]),
    })),
    threads: threadsOf(doc).map(({ text, quote, resolved, comments }) => ({
      box: text === PAGE_TEXT ? undefined : text.slice(textNameOf('').length),
      ...{ quote, resolved },
      comments: comments.map(({ author, name, time, body }) => ({ author, name, time, body })),
    })),
    boxes: boxes.map(({ id, x, y, width, height, scale, colour, layout, pdf }) => ({
      id,
      page,
      x,
      y,
      width,
      height,
      scale,
      colour,
      layout,
      pdf,
      markdown: markdownOf(textNameOf(id)),
    })),
  };
}

function historyParts({ documents, objects }: BundledHistory): string[] {
  const states = Object.fromEntries(Array.from(documents, ([path, bytes]) => [path, toBase64(bytes)]));
  const list = Array.from(objects.values(), (bytes, index) => `${index ? ',' : ''}\n"${toBase64(bytes)}"`);
  return [`,\n"history": {"documents": ${JSON.stringify(states)}, "objects": [`, ...list, '\n]}'];
}

/** `fileFor` names where an attachment lies beside the JSON. Without it, attachments are inside. */
export async function notebookFile(
  bundle: Bundle,
  onProgress: OnProgress,
  fileFor?: (hash: string) => string,
): Promise<Blob> {
  const outline = Outline.of(documentOfBundle(bundle, OUTLINE));
  const stateOf = (id: string): string | undefined =>
    [bundle.documents.get(id)].map((state) => state && toBase64(state))[0];
  const file: NotebookFile = {
    notebook: { id: bundle.origin, name: outline.name },
    trees: [],
    pages: [],
    boxes: [],
    attachments: [],
  };
  const all = outline.tree.all();
  for (const [index, { id, kind, parent, order, trashed }] of all.entries()) {
    const place = { id, parent, order, title: outline.titleOf(id), trashed };
    if (kind === 'section') file.trees.push(place);
    else {
      const { boxes, ...content } = contentOf(documentOfBundle(bundle, id), id);
      const page = { ...place, kind, ...content };
      file.pages.push({ ...page, checksum: await pageChecksum(page, boxes), state: stateOf(id) });
      for (const box of boxes) file.boxes.push(box);
    }
    onProgress(index / all.length);
  }
  const inside = fileFor ? 0 : [...bundle.blobs.values()].reduce((sum, { size }) => sum + size * 1.34, 0);
  const tooLarge = new Error(
    `As JSON this notebook would pass the limit of ${sizeLabel(LIMITS.json)}. Use “Back up everything”, which keeps attachments apart.`,
  );
  if (inside > LIMITS.json) throw tooLarge;
  for (const [hash, { name, paths }] of outline.attachments) {
    const blob = bundle.blobs.get(hash);
    const where = !blob
      ? {}
      : fileFor
        ? { file: fileFor(hash) }
        : { data: toBase64(new Uint8Array(await blob.arrayBuffer())) };
    file.attachments.push({ name, paths: paths && [...paths], ...where });
  }
  const notebook = { ...file.notebook, checksum: await outlineChecksum(file), state: stateOf(OUTLINE) };
  // One entry a line, and never the whole as one string.
  const lists = (['trees', 'pages', 'boxes', 'attachments'] as const).flatMap((name) => [
    `,\n"${name}": [`,
    ...file[name].map((entry, index) => `${index ? ',' : ''}\n${JSON.stringify(entry)}`),
    '\n]',
  ]);
  const json = new Blob(
    [
      `{"format": "${FORMAT}", "version": ${FORMAT_VERSION},\n"notebook": ${JSON.stringify(notebook)}`,
      ...lists,
      ...(bundle.documents.has(CHAT) ? [`,\n"chat": "${stateOf(CHAT)}"`] : []),
      ...(bundle.history ? historyParts(bundle.history) : []),
      '}\n',
    ],
    { type: 'application/json' },
  );
  if (json.size > LIMITS.json) throw tooLarge;
  return json;
}
