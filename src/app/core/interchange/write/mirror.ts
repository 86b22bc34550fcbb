import { hashOf } from '../../text/model/attachment-url';
import type { OutputFile } from '../bundle/bundle';
import { extensionIn, folderOf, nameIn } from '../bundle/file-names';

/** By path: the hash of what was written, and the time that the file then had. */
type Manifest = Record<string, { hash: string; time: number }>;

const MANIFEST = '.twinleaf-mirror.json';

async function folderAt(root: FileSystemDirectoryHandle, path: string): Promise<FileSystemDirectoryHandle> {
  let folder = root;
  for (const name of path.split('/').filter(Boolean))
    folder = await folder.getDirectoryHandle(name, { create: true });
  return folder;
}

async function existing(root: FileSystemDirectoryHandle, path: string): Promise<File | null> {
  const handle = await (
    await folderAt(root, folderOf(path))
  )
    .getFileHandle(nameIn(path))
    .catch((error: DOMException) => (error.name === 'NotFoundError' ? null : Promise.reject(error)));
  return handle && handle.getFile();
}

/** The browser swaps the new content in only once it is whole. Gives the file's new time. */
export async function writeFile(
  root: FileSystemDirectoryHandle,
  { path, content }: OutputFile,
): Promise<number> {
  const handle = await (await folderAt(root, folderOf(path))).getFileHandle(nameIn(path), { create: true });
  const stream = await handle.createWritable();
  await stream.write(content);
  await stream.close();
  return (await handle.getFile()).lastModified;
}

/**
 * Makes a folder hold these files. It writes only those that changed, and removes only what it wrote itself. A file
 * that someone else has changed or put there is first kept under another name.
 */
export async function mirrorTo(
  root: FileSystemDirectoryHandle,
  name: string,
  files: Iterable<OutputFile>,
): Promise<void> {
  const folder = await folderAt(root, name);
  // With a manifest that cannot be read, every file counts as someone else's, and so is kept.
  const before = await Promise.resolve((await existing(folder, MANIFEST))?.text() ?? '{}')
    .then((text) => JSON.parse(text) as Manifest)
    .catch((): Manifest => ({}));
  const after: Manifest = {};
  const hashOfBlob = async (blob: Blob): Promise<string> => hashOf(new Uint8Array(await blob.arrayBuffer()));
  const isOurs = async (path: string, file: File): Promise<boolean> =>
    before[path]?.time === file.lastModified || before[path]?.hash === (await hashOfBlob(file));
  const all = [...files];
  const wanted = new Set(all.map(({ path }) => path));
  // Removals first: where case is ignored, a page renamed to another case is the same file.
  for (const path of Object.keys(before).filter((each) => !wanted.has(each))) {
    const file = await existing(folder, path);
    if (file && (await isOurs(path, file)))
      await (await folderAt(folder, folderOf(path))).removeEntry(nameIn(path));
  }
  for (const { path, content } of all) {
    const hash = await hashOfBlob(new Blob([content]));
    const [known, file] = [before[path], await existing(folder, path)];
    if (file && known?.hash === hash) {
      after[path] = known;
      continue;
    }
    if (file && !(await isOurs(path, file)) && (await hashOfBlob(file)) !== hash) {
      const ending = path.slice(path.length - extensionIn(path).length).replace(/^./, '.$&');
      await writeFile(folder, {
        path: `${path.slice(0, path.length - ending.length)} (changed outside ${file.lastModified})${ending}`,
        content: file,
      });
    }
    after[path] = { hash, time: await writeFile(folder, { path, content }) };
  }
  await writeFile(folder, { path: MANIFEST, content: JSON.stringify(after) });
}
