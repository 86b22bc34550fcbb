import type { Bundle, OnProgress, OutputFile } from '../bundle/bundle';
import { PathClaims } from '../bundle/file-names';
import { sealed } from '../files/passphrase';
import { zipOf } from '../files/zip';
import { notebookFile } from './notebook-file';

/** A zip of each notebook's JSON, with the attachments beside them. Notebooks are loaded one at a time. */
export async function backupOf(
  notebooks: readonly (() => Promise<Bundle>)[],
  passphrase: string,
  onProgress: OnProgress,
): Promise<Blob> {
  async function* files(): AsyncGenerator<OutputFile> {
    const [claims, written] = [new PathClaims(), new Set<string>()];
    const fileFor = (hash: string): string => `attachments/${hash}`;
    for (const [index, load] of notebooks.entries()) {
      const bundle = await load();
      const content = await notebookFile(
        bundle,
        (share) => onProgress((index + share) / notebooks.length),
        fileFor,
      );
      yield { path: claims.claim('', `${index + 1} ${bundle.name}`, '.json'), content };
      for (const [hash, blob] of bundle.blobs)
        if (written.size < written.add(hash).size) yield { path: fileFor(hash), content: blob };
    }
  }
  const zip = await zipOf(files());
  return passphrase ? sealed(zip, passphrase) : zip;
}
