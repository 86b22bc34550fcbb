import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { install } from './install.mjs';
import { must, root, succeeds } from './run.mjs';

/** @type {{ name: string, commit: string, folder: string }[]} */
export const RELEASES = JSON.parse(readFileSync(join(root, 'tests/releases/releases.json'), 'utf8')).map(
  (/** @type {{ commit: string }} */ release) => ({
    ...release,
    folder: join(root, '.releases', release.commit),
  }),
);

/**
 * Takes each release out of git's history, and installs the packages of its own lock file.
 * @returns {Promise<void>}
 */
export async function installReleases() {
  for (const { name, commit, folder } of RELEASES) {
    if (!existsSync(folder)) {
      // It gets its name only once it is whole.
      const partial = `${folder}.partial`;
      mkdirSync(partial, { recursive: true });
      if (!succeeds('git', ['archive', '--output', `${folder}.tar`, commit])) {
        console.error(`This clone lacks ${name} (${commit}). Fetch the whole history: git fetch --unshallow`);
        process.exit(1);
      }
      must('tar', ['-xf', `${folder}.tar`, '-C', partial]);
      rmSync(`${folder}.tar`);
      renameSync(partial, folder);
    }
    await install(folder);
  }
}

/**
 * Each is built by its own command, unless it has been.
 * @returns {Promise<void>}
 */
export async function buildReleases() {
  await installReleases();
  for (const { folder } of RELEASES) must('npm', ['run', '--silent', 'build'], { cwd: folder });
}
