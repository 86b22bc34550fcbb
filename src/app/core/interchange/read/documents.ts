import Papa from 'papaparse';
import type { Node } from 'prosemirror-model';
import { stringify } from 'yaml';
import { parseHtml } from '../../html/element';
import { readHtml, type HtmlHooks } from '../../html/read-html';
import { tableOf } from '../../html/read-table';
import { readProperties } from '../../markdown/properties';
import { sourceBlock } from '../../markdown/read-blocks';
import { SOFT } from '../../markdown/read-inline';
import { readMarkdown } from '../../markdown/read-markdown';
import { checkLength, LimitError } from '../../text/model/limits';
import { marks, nodes, schema } from '../../text/model/schema';
import type { InputFile } from '../bundle/bundle';
import { Budget, bytesOf } from '../files/input';
import type { Folder } from './folder';

const MAX_CELLS = 200_000;

/** No block, if no value is worth one. */
export function frontMatter(properties: Record<string, unknown>): Node[] {
  const given = Object.entries(properties).filter(([, value]) => value !== undefined && String(value) !== '');
  return given.length
    ? [sourceBlock(nodes.front_matter, stringify(Object.fromEntries(given), { lineWidth: 0 }).trimEnd())]
    : [];
}

export function losses({ draft }: Folder, where: string): HtmlHooks {
  return { lost: (what) => draft.remark(where, `Left out: ${what}.`) };
}

export async function markdownBlocks(file: InputFile, folder: Folder): Promise<readonly Node[]> {
  const { children, firstChild } = readMarkdown(await folder.textOf(file));
  try {
    if (firstChild?.type === nodes.front_matter) readProperties(firstChild.textContent);
  } catch (error) {
    // The text is kept all the same.
    folder.draft.remark(
      file.path,
      `Its properties are kept as they were written, but cannot be shown as a form. ${(error as Error).message}`,
    );
  }
  return children;
}

export function plainBlocks(text: string): Node[] {
  checkLength(text.length);
  const lineBreak = nodes.line_break.create(null, null, [marks.spelling.create({ as: SOFT })]);
  const content = (paragraph: string): Node[] =>
    paragraph
      .split('\n')
      .flatMap((line, index) => [...(index ? [lineBreak] : []), ...(line ? [schema.text(line)] : [])]);
  return text
    .trimEnd()
    .split(/\n\s*\n/)
    .map((paragraph) => nodes.paragraph.create(null, content(paragraph)));
}

export async function htmlBlocks(file: InputFile, folder: Folder): Promise<Node[]> {
  return readHtml(parseHtml(await folder.textOf(file)), losses(folder, file.path));
}

export async function wordBlocks(file: InputFile, folder: Folder): Promise<Node[]> {
  // The library would expand anything, so the limits are checked first.
  const entries = await new Budget().entriesOf(await file.open(), file.path).catch((error: Error) => {
    throw error instanceof LimitError
      ? error
      : new Error('It is cut short, has a password, or is not a Word document.');
  });
  for (const { path } of entries) {
    const part = /^word\/(header|footer|charts|diagrams)/.exec(path)?.[1];
    if (part) folder.draft.remark(file.path, `Left out: its ${part}.`);
  }
  const [{ default: mammoth }, bytes] = await Promise.all([import('mammoth'), bytesOf(file)]);
  const styleMap = [
    'u => u',
    'highlight => mark',
    'comment-reference => sup',
    "p[style-name='Title'] => h1:fresh",
    "p[style-name='Quote'] => blockquote > p:fresh",
  ];
  // Its build for Node reads `buffer`, and that for browsers `arrayBuffer`.
  const input = { buffer: bytes, arrayBuffer: bytes.buffer } as { arrayBuffer: ArrayBuffer };
  const { value, messages } = await mammoth.convertToHtml(input, { styleMap });
  for (const { message } of messages)
    if (!/^Unrecognised \w+ style/.test(message)) folder.draft.remark(file.path, `${message}.`);
  return readHtml(parseHtml(value), losses(folder, file.path));
}

/** `linkFor` may give an address for the first cell of a row. */
export function csvBlocks(text: string, linkFor?: (first: string) => string | undefined): Node[] {
  // Excel may name the separator on a line of its own.
  const [hint = '', delimiter] = /^sep=(.)\n/.exec(text) ?? [];
  const rows = Papa.parse<string[]>(text.slice(hint.length), { delimiter, skipEmptyLines: 'greedy' }).data;
  const cells = rows.length * rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  if (cells > MAX_CELLS)
    throw new LimitError(
      `It has more than ${MAX_CELLS.toLocaleString('en')} cells, which is the limit for a table.`,
    );
  const cell = (value: string, href?: string): Node[] =>
    value
      .trim()
      .split('\n')
      .flatMap((line, index) => [
        ...(index ? [nodes.line_break.create()] : []),
        ...(line ? [schema.text(line, href ? [marks.link.create({ href })] : [])] : []),
      ]);
  return rows.length
    ? [
        tableOf(
          rows.map((row, y) =>
            row.map((value, x) => cell(value, y && !x ? linkFor?.(value.trim()) : undefined)),
          ),
        ),
      ]
    : [];
}
