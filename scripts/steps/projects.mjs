import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildReleases } from './releases.mjs';
import { ensureClusterPrograms, ensureInteropPrograms } from './services.mjs';

/**
 * What each project of `playwright.config.ts` needs beyond Chromium and the build.
 * @type {Record<string, () => void | Promise<void>>}
 */
export const PREPARATIONS = {
  interop: ensureInteropPrograms,
  cluster: ensureClusterPrograms,
  releases: () => (ensureClusterPrograms(), buildReleases()),
};

/**
 * Points the corpora at a folder of public data sets.
 * @param {string} folder
 * @returns {boolean} false if it holds none
 */
export function useData(folder) {
  process.env['TWINLEAF_DATA'] = folder;
  return existsSync(join(folder, 'commonmark'));
}
