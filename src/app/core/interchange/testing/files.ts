import { strToU8, zipSync } from 'fflate';
import { inputOf } from '../files/input';
import { importFiles } from '../import-files';
import { notebookFile } from '../write/notebook-file';

const bytesOf = (content) => (typeof content === 'string' ? strToU8(content) : content);

export const zip = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, content]) => [path, bytesOf(content)])));

export function tar(files) {
  const parts = Object.entries(files).flatMap(([path, content]) => {
    const bytes = bytesOf(content);
    const header = `${path.padEnd(124, '\0')}${bytes.length.toString(8).padStart(11, '0').padEnd(32, '\0')}0`;
    return [`${header.padEnd(257, '\0')}ustar`.padEnd(512, '\0'), bytes, new Uint8Array(-bytes.length & 511)];
  });
  return new Blob([...parts, new Uint8Array(1024)]);
}

export const jsonOfBundle = async (bundle) =>
  JSON.parse(await (await notebookFile(bundle, () => undefined)).text());

/** Imports files given by path. `file` is the first notebook as our JSON, and `pages` has its Markdown by title. */
export async function imported(files, options) {
  const { bundles, report } = await importFiles(
    Object.entries(files).map(([path, content]) => inputOf(path, new Blob([content]))),
    options,
  );
  const file = await jsonOfBundle(bundles[0]);
  const pages = Object.fromEntries(file.pages.map(({ title, markdown }) => [title, markdown]));
  return {
    bundles,
    file,
    pages,
    remarks: report.remarks.map(({ where, what }) => `${where}: ${what}`).join('\n'),
  };
}
