import { setIfUndefined } from 'lib0/map';
import { decodeObject, nameOfObject, referencesOf } from '../storage/objects';
import type { Versions } from './versions';

/** Null if the other side lacks it. */
export type FetchObject = (name: string) => Promise<Uint8Array | null>;

const TRIES = 3;

/** Fetches what a notebook's commits and drafts need and this device lacks. Resolves with whether all is here now. */
export async function pullObjects(
  versions: Versions,
  notebook: string,
  fetch: FetchObject,
): Promise<boolean> {
  const { objects } = versions.tree(notebook, '');
  const pulls = new Map<string, Promise<boolean>>();
  const verified = async (name: string): Promise<Uint8Array | null> => {
    for (let tries = 0; tries < TRIES; tries++) {
      const bytes = await fetch(name);
      if (!bytes || (await nameOfObject(bytes)) === name) return bytes;
    }
    return null;
  };
  const take = async (name: string): Promise<boolean> => {
    const bytes = await verified(name);
    if (!bytes || (await Promise.all(referencesOf(decodeObject(bytes)).map(pull))).includes(false))
      return false;
    objects.unsaved.set(name, bytes);
    if (objects.unsaved.size % 200 === 0) await objects.save();
    return true;
  };
  const pull = (name: string): Promise<boolean> =>
    setIfUndefined(pulls, name, () => objects.has(name).then((here) => here || take(name)));

  const damaged = versions.damaged.all().filter((each) => each.notebook === notebook && each.object);
  const stored = new Set(await objects.storedNames());
  const roots = (await versions.rootsOf(notebook)).filter((root) => !stored.has(root));
  if (!roots.length && !damaged.length) return true;
  const [mended, found]: [string[], boolean[]] = [[], []];
  // Shared with other pulls, but never at the same time as pruning.
  await navigator.locks.request(versions.pruningLock, { mode: 'shared' }, async () => {
    for (const { object } of damaged) if (await take(object)) mended.push(object);
    for (const root of roots.reverse()) found.push(await pull(root));
    await objects.save();
  });
  for (const object of mended) versions.damaged.update(`${notebook}/${object}`, { object: '' });
  if (mended.length || found.includes(true)) versions.context.bus.dispatch({ type: 'objects', notebook });
  return !found.includes(false);
}
