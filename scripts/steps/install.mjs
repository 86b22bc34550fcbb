import { join } from 'node:path';
import { must, root } from './run.mjs';
import { ifStale } from './stamp.mjs';

/**
 * Installs the packages of a folder's lock file, if they are not there yet.
 * @param {string} [folder]
 * @returns {Promise<void>}
 */
export function install(folder = root) {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Twinleaf needs Node 20.19 or newer, and this is ${process.version}.`);
    process.exit(1);
  }
  return ifStale(join(folder, 'node_modules/.installed'), [join(folder, 'package-lock.json')], () =>
    must('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: folder }),
  );
}
