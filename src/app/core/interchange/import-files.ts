import type { Node } from 'prosemirror-model';
import { messageOf } from '../bus/bus';
import { LimitError } from '../text/model/limits';
import type { Imported, InputFile, OnProgress } from './bundle/bundle';
import { Draft, type Content } from './bundle/draft';
import { extensionIn, folderOf, joinPath, nameIn, stemOf } from './bundle/file-names';
import { Budget, inputOf, unpacked } from './files/input';
import { jsonOf } from './files/json';
import { isSealed, unsealed } from './files/passphrase';
import { csvBlocks, htmlBlocks, markdownBlocks, plainBlocks, wordBlocks } from './read/documents';
import { doubleNoteIn, isDoubleNote } from './read/doublenote';
import { readDoubleNote } from './read/doublenote-history';
import { addEvernoteNotes } from './read/evernote';
import { excalidrawContent } from './read/excalidraw';
import { Folder } from './read/folder';
import { addJoplinNotes } from './read/joplin';
import { jsonCanvasContent } from './read/json-canvas';
import { isNotebookFile, readNotebookFile } from './read/notebook-file';
import { addNotionPages, isNotionPage, withoutNotionId } from './read/notion';

export interface ImportOptions {
  readonly passphrase?: string;
  readonly onProgress?: OnProgress;
}

type Read = (file: InputFile, folder: Folder) => Promise<Content>;

const asBlocks =
  (read: (file: InputFile, folder: Folder) => Promise<readonly Node[]>): Read =>
  async (file, folder) => ({ blocks: await folder.linked(await read(file, folder), file.path) });

/** The kinds of file that make one page each. */
const PAGE_READERS = new Map(
  Object.entries<Read>({
    'md markdown mdown mkd': asBlocks(markdownBlocks),
    'txt text': asBlocks(async (file, folder) => plainBlocks(await folder.textOf(file))),
    'html htm xhtml': asBlocks(htmlBlocks),
    docx: asBlocks(wordBlocks),
    canvas: jsonCanvasContent,
    'excalidraw excalidrawlib': excalidrawContent,
  }).flatMap(([endings, read]) => endings.split(' ').map((ending) => [ending, read])),
);
const KNOWN =
  'Markdown, text, HTML, Word (.docx), CSV, Evernote (.enex), Notion, Joplin (.jex), JSON Canvas, Excalidraw, DoubleNote, and Twinleaf’s own files';

/** Reads files into notebooks, and stores nothing. Throws, with the cause, if not one page can be read. */
export async function importFiles(
  inputs: readonly InputFile[],
  { passphrase, onProgress = () => undefined }: ImportOptions = {},
): Promise<Imported> {
  const budget = new Budget();
  inputs.forEach((input) => budget.take(input));
  const [only] = inputs.length === 1 ? inputs : [];
  const opened =
    only && (await isSealed(await only.open()))
      ? [inputOf('backup.zip', await unsealed(await only.open(), passphrase))]
      : inputs;
  const { name, files, hidden } = trimmed(
    await unpacked(
      opened.map((file) => ({ ...file, path: joinPath(file.path) })),
      budget,
    ),
  );
  const fallback = only ? stemOf(only.path) : 'Imported notes';
  const notion = files.some(isNotionPage);
  const draft = new Draft(notion && /^(Export-|$)/.test(name) ? 'Notion' : name || fallback);
  const folder = new Folder(draft, files, notion ? withoutNotionId : undefined);
  for (const path of hidden) draft.remark(path, 'Left out: it is hidden, and holds settings and not notes.');
  if (notion) await addNotionPages(folder);

  const own: Imported[] = [];
  const failures: string[] = [];
  for (const file of files.filter((each) => !folder.used.has(each))) {
    try {
      await addFile(file, folder, budget, own);
    } catch (error) {
      // One bad file does not stop the others. It is kept as an attachment, like any file that is not a note.
      if (error instanceof LimitError) throw new LimitError(`${file.path}: ${error.message}`);
      failures.push(`${file.path}: ${messageOf(error)}`);
      draft.remark(file.path, messageOf(error));
    }
  }
  if (!draft.pageCount && !own.length) {
    const what =
      files.length === 1
        ? `“${nameIn(files[0]?.path ?? '')}” is of a kind that Twinleaf cannot read.`
        : 'There are no notes among these files.';
    throw new Error(failures[0] ?? `${what} It reads ${KNOWN}.`);
  }
  const nothing = { bundles: [], report: { pages: 0, sections: 0, attachments: 0, remarks: draft.remarks } };
  return together([
    ...own,
    draft.pageCount ? await draft.finish(onProgress, () => keepTheRest(folder)) : nothing,
  ]);
}

async function addFile(file: InputFile, folder: Folder, budget: Budget, own: Imported[]): Promise<void> {
  const kind = extensionIn(file.path);
  const read = PAGE_READERS.get(kind);
  // Among notes, a table or some JSON is more likely an attachment than a note.
  const amongNotes = (): boolean => folder.files.some(({ path }) => PAGE_READERS.has(extensionIn(path)));
  if (read) folder.addPage(file, () => read(file, folder));
  else if (kind === 'csv' && !amongNotes())
    folder.addPage(file, async () => ({ blocks: csvBlocks(await folder.textOf(file)) }));
  else if (kind === 'enex') await addEvernoteNotes(file, folder);
  else if (kind === 'jex') await addJoplinNotes(file, folder, budget);
  else if (kind !== 'json') return;
  else {
    const json = await jsonOf(file).catch((error: unknown) => (amongNotes() ? null : Promise.reject(error)));
    if (isNotebookFile(json)) {
      const byPath = new Map(folder.files.map((each) => [each.path, each]));
      own.push(
        await readNotebookFile(json, file.path, (name) =>
          name ? byPath.get(joinPath(folderOf(file.path), name)) : undefined,
        ),
      );
    } else if (isDoubleNote(json)) {
      own.push(await readDoubleNote(doubleNoteIn(json), file.path));
    } else return;
  }
  folder.used.add(file);
}

async function keepTheRest(folder: Folder): Promise<void> {
  for (const file of folder.files.filter((each) => !folder.used.has(each))) {
    const outcome = await folder.attached(file).then(
      () => 'No page uses it. It is kept among the notebook’s files.',
      (error) => `Left out. ${messageOf(error)}`,
    );
    folder.draft.remark(file.path, outcome);
  }
}

/** Sorted as people would, without hidden files, and without a folder that holds everything, which gives the name. */
function trimmed(all: readonly InputFile[]): { name: string; files: InputFile[]; hidden: Set<string> } {
  const top = /^[^/]+(?=\/)/.exec(all[0]?.path ?? '')?.[0] ?? '';
  const name = top && all.every(({ path }) => path.startsWith(`${top}/`)) ? top : '';
  const files = all.map((file) => ({ ...file, path: file.path.slice(name ? name.length + 1 : 0) }));
  const hiddenPart = ({ path }: InputFile): string | undefined =>
    files.length > 1 ? /^(?:.*?\/)??\.[^/]*/.exec(path)?.[0] : undefined;
  const { compare } = new Intl.Collator('en', { numeric: true });
  return {
    name,
    files: files.filter((file) => !hiddenPart(file)).sort((a, b) => compare(a.path, b.path)),
    hidden: new Set(files.flatMap((file) => hiddenPart(file) ?? [])),
  };
}

function together(parts: readonly Imported[]): Imported {
  const total = (count: 'pages' | 'sections' | 'attachments'): number =>
    parts.reduce((sum, { report }) => sum + report[count], 0);
  const remarks = parts.flatMap(({ report }) => report.remarks);
  return {
    bundles: parts.flatMap(({ bundles }) => bundles),
    report: {
      pages: total('pages'),
      sections: total('sections'),
      attachments: total('attachments'),
      remarks,
    },
  };
}
