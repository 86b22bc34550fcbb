import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { succeeds } from './run.mjs';

/**
 * @param {string[]} names
 * @returns {string | undefined} the first of these programs that is on the PATH
 */
export function onPath(names) {
  const folders = [...(process.env['PATH'] ?? '').split(delimiter), '/usr/sbin'];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

/**
 * @param {string} path
 * @returns {boolean}
 */
export function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    // That is the answer.
    return false;
  }
}

/**
 * @param {string[]} packages
 * @returns {boolean} false too when this is not root on a system with apt
 */
export function aptInstall(packages) {
  if (process.getuid?.() !== 0 || !onPath(['apt-get'])) return false;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  // One unreachable source fails the update, and the packages may still be had from the others.
  succeeds('apt-get', ['update', '-qq'], { env });
  return succeeds('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], { env });
}

/**
 * Gives the path of the first of these programs, and installs a Debian package if there is none.
 * @param {string[]} names
 * @param {string} debianPackage
 * @returns {string}
 */
export function ensureProgram(names, debianPackage) {
  const found = onPath(names) ?? (aptInstall([debianPackage]) ? onPath(names) : undefined);
  if (found) return found;
  console.error(`This needs ${names[0]}. Install it; on Debian the package is ${debianPackage}.`);
  process.exit(1);
}
