import { generateNKeysBetween } from 'fractional-indexing';
import * as Y from 'yjs';
import { fromBase64 } from '../../bytes/base64';
import { randomId } from '../../bytes/ids';
import { textNameOf } from '../../canvas/box';
import { applySheetEdits, newItemId, type SheetEdit } from '../../canvas/sheet-edits';
import { COLOURS } from '../../identity/settings-schema';
import { readMarkdown } from '../../markdown/read-markdown';
import { PAGE_TEXT, seedPage } from '../../notebook/block-page';
import { commentMaps } from '../../notebook/comments';
import { Outline, type AttachmentEntry } from '../../notebook/outline';
import { CHAT, OUTLINE } from '../../storage/document-key';
import { stampSchema } from '../../storage/document-schema';
import { decodeObject, nameOfObject, referencesOf } from '../../storage/objects';
import { checkUpdate } from '../../storage/updates';
import { isFields } from '../../text/flat/tokens';
import { hashOf } from '../../text/model/attachment-url';
import { flatten } from '../../text/projection/flatten';
import {
  stateMadeBy,
  type BundledHistory,
  type Imported,
  type InputFile,
  type Remark,
} from '../bundle/bundle';
import { bytesOf } from '../files/input';
import { shaped } from '../files/json';
import {
  FORMAT,
  FORMAT_VERSION,
  NotebookFileSchema,
  outlineChecksum,
  pageChecksum,
  type BoxEntry,
  type NotebookFile,
  type PageEntry,
} from '../files/notebook-file-format';

export function isNotebookFile(json: unknown): boolean {
  return isFields(json) && json['format'] === FORMAT;
}

/** A stored state counts only while the fields beside it are as they were written. */
function trusted(
  { state, checksum }: { state?: string; checksum?: string },
  actual: string,
): Uint8Array | null {
  try {
    const bytes = state && checksum === actual ? fromBase64(state) : null;
    if (bytes) checkUpdate(bytes);
    return bytes;
  } catch {
    // The page is then made from the fields, and the report says so.
    return null;
  }
}

/** `beside` finds the attachments that a backup keeps outside the JSON. */
export async function readNotebookFile(
  json: unknown,
  path: string,
  beside: (file: string) => InputFile | undefined,
): Promise<Imported> {
  const { version } = json as { version: unknown };
  if (typeof version === 'number' && version > FORMAT_VERSION)
    throw new Error(`A newer Twinleaf wrote it (version ${version}). Update the app, and import it again.`);
  const file = shaped(NotebookFileSchema, json, 'a Twinleaf notebook');
  const remarks: Remark[] = [];
  const [blobs, entries] = [new Map<string, Blob>(), new Map<string, AttachmentEntry>()];
  for (const { name, paths, data, file: outside = '' } of file.attachments) {
    const source = beside(outside);
    const bytes = data === undefined ? source && (await bytesOf(source)) : fromBase64(data);
    if (!bytes) remarks.push({ where: path, what: `The attachment “${name}” is not in the file.` });
    const hash = bytes && (await hashOf(bytes));
    if (!bytes || !hash) continue;
    blobs.set(hash, new Blob([bytes as BlobPart]));
    entries.set(hash, { name, size: bytes.length, ...(paths && { paths }) });
  }

  const documents = new Map<string, Uint8Array>();
  const boxesByPage = new Map(file.pages.map(({ id }): [string, BoxEntry[]] => [id, []]));
  if (
    new Set([...file.trees, ...file.pages].map(({ id }) => id)).size <
    file.trees.length + file.pages.length
  )
    throw new Error('Two of its pages or sections have one ID.');
  for (const box of file.boxes)
    if (!boxesByPage.get(box.page)?.push(box))
      throw new Error(`The box “${box.id}” is on a page that is not in the file.`);
  let intact = true;
  for (const page of file.pages) {
    const boxes = boxesByPage.get(page.id) ?? [];
    const state = trusted(page, await pageChecksum(page, boxes));
    if (!state && page.state)
      remarks.push({
        where: page.title,
        what: 'It was changed in the file, and has been made anew from its Markdown and its ink.',
      });
    intact &&= !!state;
    documents.set(page.id, state ?? stateMadeBy((doc) => rebuildPage(doc, page, boxes)));
  }
  const stored = trusted(file.notebook, await outlineChecksum(file));
  const outline = Outline.of(new Y.Doc());
  if (stored) Y.applyUpdate(outline.doc, stored);
  else outline.doc.transact(() => rebuildOutline(outline, file));
  for (const [hash, entry] of entries) outline.listAttachment(hash, entry);
  documents.set(OUTLINE, Y.encodeStateAsUpdate(outline.doc));
  const chat = trusted({ state: file.chat, checksum: '' }, '');
  if (chat) documents.set(CHAT, chat);
  else if (file.chat) remarks.push({ where: path, what: 'Left out: its chat, which is damaged.' });
  const history =
    file.history &&
    (await readHistory(file.history, !!stored && intact).catch(
      (error: Error) =>
        void remarks.push({ where: path, what: `Left out: its history and drafts. ${error.message}` }),
    ));
  return {
    bundles: [
      {
        origin: stored && intact ? file.notebook.id : null,
        name: file.notebook.name,
        documents,
        blobs,
        history,
      },
    ],
    report: { sections: file.trees.length, pages: file.pages.length, attachments: blobs.size, remarks },
  };
}

/** Each object gets its name from its bytes, so one that was altered is simply not the one that is needed. */
async function readHistory(
  history: NonNullable<NotebookFile['history']>,
  intact: boolean,
): Promise<BundledHistory> {
  if (!intact) throw new Error('They would no longer merge with the pages that were changed in the file.');
  const documents = new Map(
    Object.entries(history.documents).map(([path, state]) => [path, fromBase64(state)]),
  );
  const objects = new Map<string, Uint8Array>();
  documents.forEach(checkUpdate);
  for (const bytes of history.objects.map(fromBase64)) {
    if (!referencesOf(decodeObject(bytes)).every((name) => objects.has(name)))
      throw new Error('Part of them is damaged.');
    objects.set(await nameOfObject(bytes), bytes);
  }
  return { documents, objects };
}

function rebuildOutline(outline: Outline, { notebook, trees, pages }: NotebookFile): void {
  const sections = trees.length
    ? trees
    : [{ id: randomId(), parent: null, order: '', title: notebook.name, trashed: false }];
  const all = [...sections.map((tree) => ({ ...tree, kind: 'section' as const })), ...pages];
  const orders = generateNKeysBetween(null, null, all.length);
  stampSchema(outline.doc);
  outline.setName(notebook.name);
  all.forEach(({ id, kind, title, parent, order, trashed }, index) => {
    outline.add(id, kind, title);
    outline.setPlace(id, parent, order || (orders[index] as string));
    if (trashed) outline.setTrashed(id, true);
  });
}

function rebuildPage(
  doc: Y.Doc,
  { kind, markdown, paper, ink, threads }: PageEntry,
  boxes: readonly BoxEntry[],
): void {
  if (kind === 'page') seedPage(doc, flatten(readMarkdown(markdown)));
  else stampSchema(doc);
  applySheetEdits(doc, [
    { do: 'paper', paper },
    ...ink.map((stroke, order): SheetEdit => ({
      do: 'draw',
      id: newItemId(),
      order,
      ink: { ...stroke, points: stroke.points.map(([x, y, pressure]) => ({ x, y, pressure })) },
    })),
    ...boxes.map((box): SheetEdit => ({
      do: 'add box',
      id: box.id,
      box,
      tokens: box.pdf ? [] : flatten(readMarkdown(box.markdown)),
    })),
  ]);
  const maps = commentMaps(doc);
  // With no anchors, a thread finds its words by its quote.
  const nowhere = { side: 'before', character: null };
  let turn = 0;
  for (const { box, quote, resolved, comments } of threads) {
    const thread = randomId();
    const ids = comments.map(() => randomId());
    maps.threads.set(thread, { text: box ? textNameOf(box) : PAGE_TEXT, from: nowhere, to: nowhere, quote });
    comments.forEach((comment, index) =>
      maps.comments.set(ids[index] as string, { ...comment, thread, colour: COLOURS.Slate, turn: ++turn }),
    );
    if (resolved) maps.resolved.set(thread, ids);
  }
}
