import { copyFile, mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, parse, relative } from 'node:path';
import { parseArgs } from 'node:util';
import type { Node } from 'prosemirror-model';
import * as Y from 'yjs';
import { htmlFile, renderedHtml } from '../app/core/html/html-file';
import { readMarkdown } from '../app/core/markdown/read-markdown';
import { writeMarkdown } from '../app/core/markdown/write-markdown';
import { encodePath } from '../app/core/notebook/attachment-url';
import { seedPage, textOf } from '../app/core/notebook/block-page';
import { flatten } from '../app/core/text/flatten';
import { project } from '../app/core/text/project';
import { readTokens } from '../app/core/text/stored-text';
import { looseName, parseWikiTarget } from '../app/core/text/wiki-target';
import { UsageError } from './usage-error';

const HELP = `Usage: twinleaf convert INPUT OUTPUT [--to markdown|html]

Reads a Markdown file, or a folder of them, into pages as the app stores them, and writes those to the folder
OUTPUT. Other files are copied.`;

const NOTE = /\.(md|markdown)$/i;

export async function convert(args: string[]): Promise<void> {
  const options = {
    to: { type: 'string', default: 'markdown' },
    help: { type: 'boolean', short: 'h' },
  } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (values.help) return console.log(HELP);
  const [input, output] = positionals;
  if (!input || !output || positionals.length > 2) throw new UsageError(HELP);
  if (!['markdown', 'html'].includes(values.to))
    throw new UsageError(`--to takes markdown or html, not “${values.to}”.`);

  const isFolder = (await stat(input)).isDirectory();
  if (!isFolder && !NOTE.test(input)) throw new Error(`${input} is not a Markdown file.`);
  const root = isFolder ? input : dirname(input);
  const files = isFolder ? await readdir(input, { recursive: true }) : [basename(input)];
  const notes = files.filter((file) => NOTE.test(file));
  for (const file of files) {
    if (!(await stat(join(root, file))).isFile()) continue;
    const target = join(output, file);
    await mkdir(dirname(target), { recursive: true });
    if (!NOTE.test(file)) {
      await copyFile(join(root, file), target);
      continue;
    }
    const doc = stored(await readFile(join(root, file), 'utf8'));
    if (values.to === 'html') await writeFile(target.replace(NOTE, '.html'), asHtml(doc, file, notes));
    else await writeFile(target, writeMarkdown(doc));
  }
  console.error(`${notes.length} pages written to ${output}.`);
}

function stored(markdown: string): Node {
  const page = new Y.Doc();
  seedPage(page, flatten(readMarkdown(markdown)));
  return project(readTokens(textOf(page)));
}

function asHtml(doc: Node, file: string, notes: readonly string[]): string {
  const address = (url: string): string => (URL.canParse(url) ? url : url.replace(/\.md(?=#|$)/i, '.html'));
  const wikiAddress = (target: string): string | undefined => {
    const note = notes.find(
      (each) => looseName(parse(each).name) === looseName(parseWikiTarget(target).page),
    );
    return note && encodePath(relative(dirname(file), note).replace(NOTE, '.html'));
  };
  return htmlFile(parse(file).name, renderedHtml(doc, { address, wikiAddress }));
}
