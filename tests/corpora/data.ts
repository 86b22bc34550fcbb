import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** A path inside the folder that `npm run test:corpora` was given. */
export const dataPath = (path) => join(process.env.TWINLEAF_DATA, path);
export const readBytes = (path) => readFileSync(dataPath(path));
export const readText = (path) => readBytes(path).toString('utf8');

export function filesIn(folder) {
  const paths = readdirSync(dataPath(folder), { recursive: true }).map((path) => join(folder, path));
  return paths.filter((path) => statSync(dataPath(path)).isFile()).sort();
}
