import { createWriteStream, existsSync, openAsBlob } from 'node:fs';
import { mkdir, readdir, readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { parseArgs } from 'node:util';
import {
  countsOf,
  type InputFile,
  type OutputFile,
  type Remark,
} from '../app/core/interchange/bundle/bundle';
import { PathClaims } from '../app/core/interchange/bundle/file-names';
import { importFiles } from '../app/core/interchange/import-files';
import { notebookFile } from '../app/core/interchange/write/notebook-file';
import { vaultFiles, vaultPlan } from '../app/core/interchange/write/vault';
import { webFiles, webPlan } from '../app/core/interchange/write/web-pages';
import { UsageError } from './usage-error';

const HELP = `Usage: twinleaf convert INPUT OUTPUT [--to markdown|html|json]

Reads any file or folder that the app imports into pages as the app stores them. Writes those to the folder OUTPUT,
or with --to json to the file OUTPUT. The report goes to standard error.

A backup's passphrase is taken from TWINLEAF_PASSPHRASE.`;

/** A larger file is read as it is needed, and not at once. */
const WHOLE_BYTES = 20e6;
const quietly = (): void => undefined;

export async function convert(args: string[]): Promise<void> {
  const options = {
    to: { type: 'string', default: 'markdown' },
    help: { type: 'boolean', short: 'h' },
  } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (values.help) return console.log(HELP);
  const [input, output] = positionals;
  if (!input || !output || positionals.length > 2) throw new UsageError(HELP);
  if (!['markdown', 'html', 'json'].includes(values.to))
    throw new UsageError(`--to takes markdown, html or json, not “${values.to}”.`);
  if (!existsSync(input)) throw new Error(`There is no file or folder “${input}”.`);

  const source = await realpath(input);
  const remarks: Remark[] = [];
  const { bundles, report } = await importFiles(await filesAt(source, basename(resolve(input)), remarks), {
    passphrase: process.env['TWINLEAF_PASSPHRASE'],
  });
  const write = async (path: string, content: OutputFile['content']): Promise<void> => {
    if (existsSync(path) && `${await realpath(path)}${sep}`.startsWith(source + sep))
      throw new Error(`Writing “${path}” would replace part of the input.`);
    await mkdir(dirname(path), { recursive: true });
    await pipeline(
      new Blob([content]).stream() as unknown as AsyncIterable<Uint8Array>,
      createWriteStream(path),
    );
  };
  const claims = new PathClaims();
  for (const bundle of bundles) {
    // A backup holds several notebooks, and each gets a place of its own in OUTPUT.
    const target =
      bundles.length > 1
        ? join(output, claims.claim('', bundle.name, values.to === 'json' ? '.json' : ''))
        : output;
    if (values.to === 'json') {
      await write(target, await notebookFile(bundle, quietly));
      continue;
    }
    const plan = (values.to === 'html' ? webPlan : vaultPlan)(bundle, null);
    for await (const { path, content } of (values.to === 'html' ? webFiles : vaultFiles)(plan, quietly))
      await write(join(target, path), content);
    remarks.push(...plan.remarks);
  }
  const lines = [
    `${countsOf(report)} written to ${output}.`,
    ...[...report.remarks, ...remarks].map(({ where, what }) => `${where}: ${what}`),
  ];
  // A name from a file must not be able to steer the terminal.
  for (const line of lines) console.error(line.replace(/\p{Cc}/gu, ' '));
}

async function filesAt(place: string, path: string, remarks: Remark[]): Promise<InputFile[]> {
  const found = await stat(place);
  if (!found.isDirectory())
    return [
      {
        path,
        size: found.size,
        open: async () =>
          found.size > WHOLE_BYTES ? ((await openAsBlob(place)) as Blob) : new Blob([await readFile(place)]),
      },
    ];
  const files: InputFile[] = [];
  for (const entry of await readdir(place, { withFileTypes: true })) {
    const inner = `${path}/${entry.name}`;
    if (!entry.isFile() && !entry.isDirectory())
      remarks.push({ where: inner, what: 'Left out: it is a link, which could lead outside the folder.' });
    else for (const file of await filesAt(join(place, entry.name), inner, remarks)) files.push(file);
  }
  return files;
}
