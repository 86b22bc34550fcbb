import { sizeLabel } from '../../bytes/size-label';
import { LimitError } from '../../text/model/limits';
import type { InputFile } from '../bundle/bundle';
import { extensionIn, folderOf, joinPath, stemOf } from '../bundle/file-names';
import { zipEntries } from './zip';

export const LIMITS = { files: 200_000, bytes: 8e9, expansion: 200, archives: 3, folders: 60, json: 500e6 };
/** An archive that expands to less than this is harmless, however well it was packed. */
const ALWAYS_FINE_BYTES = 200e6;

export function inputOf(path: string, blob: Blob): InputFile {
  return { path, size: blob.size, open: async () => blob };
}

export async function bytesOf(file: InputFile): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await (await file.open()).arrayBuffer());
}

/** Counts what an import takes in, and throws a `LimitError` as soon as that is too much. */
export class Budget {
  private files = 0;
  private bytes = 0;

  take({ path, size }: InputFile): void {
    if (++this.files > LIMITS.files)
      throw new LimitError(
        `There are more than ${LIMITS.files.toLocaleString('en')} files, which is the limit.`,
      );
    if ((this.bytes += size) > LIMITS.bytes)
      throw new LimitError(`The files come to more than ${sizeLabel(LIMITS.bytes)}, which is the limit.`);
    if (path.split('/').length > LIMITS.folders)
      throw new LimitError(`Folders are nested deeper than the limit of ${LIMITS.folders}.`);
  }

  /** An archive's entries, with paths that cannot lead out of it. */
  async entriesOf(archive: Blob, name: string): Promise<InputFile[]> {
    const entries: InputFile[] = [];
    let expanded = 0;
    for await (const entry of zipEntries(archive)) {
      this.take(entries[entries.push({ ...entry, path: joinPath(entry.path) }) - 1] as InputFile);
      if ((expanded += entry.size) > Math.max(ALWAYS_FINE_BYTES, LIMITS.expansion * archive.size)) {
        throw new LimitError(
          `“${name}” expands to more than ${LIMITS.expansion} times its size, which is the limit.`,
        );
      }
    }
    return entries;
  }
}

/** What operating systems leave behind. It is not worth a word. */
export function isLitter(path: string): boolean {
  return /(^|\/)(__MACOSX\/|\._[^/]*$|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/i.test(path);
}

/** Opens zips, and zips that hold only zips. A zip that lies among notes is one of their attachments. */
export async function unpacked(files: readonly InputFile[], budget: Budget, depth = 0): Promise<InputFile[]> {
  const real = files.filter(({ path }) => !isLitter(path));
  const isZip = ({ path }: InputFile): boolean => extensionIn(path) === 'zip';
  if (!real.some(isZip) || !real.every(isZip)) return real;
  if (depth >= LIMITS.archives)
    throw new LimitError(`Zips are nested deeper than the limit of ${LIMITS.archives}.`);
  const all: InputFile[] = [];
  for (const zip of real) {
    const entries = await budget.entriesOf(await zip.open(), zip.path).catch((error: Error) => {
      throw error instanceof LimitError ? error : new Error(`${zip.path}: ${error.message}`);
    });
    // The parts of one Notion export share their folders.
    const folder =
      real.length === 1 || /-Part-\d+$/i.test(stemOf(zip.path))
        ? ''
        : joinPath(folderOf(zip.path), stemOf(zip.path));
    for (const entry of await unpacked(entries, budget, depth + 1))
      all.push({ ...entry, path: joinPath(folder, entry.path) });
  }
  return all;
}
