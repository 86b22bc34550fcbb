import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './steps/run.mjs';

/**
 * By folder: its parts, the top floor first. A part imports only from lower floors, types and lazy imports included.
 * Parts on one line do not import each other. `.` stands for the folder's own files.
 * @type {Record<string, string[]>}
 */
const FLOORS = {
  src: ['. cli', 'server', 'app', 'service-worker'],
  'src/server': ['.', 'sync', 'api', 'base', 'hub storage'],
  'src/app': ['user-interface', 'sequential-block-page box-canvas-page', 'editor', 'widgets', 'core'],
  'src/app/user-interface': [
    'start-up',
    'shell',
    'pages settings',
    'search safari contacts servers chat',
    'notebooks history',
    'page-tree',
    'sharing interchange calls comments',
    'saving',
    'place site',
  ],
  'src/app/box-canvas-page': ['.', 'export', 'tools ink pdf boxes', 'board'],
  'src/app/editor': [
    '.',
    'overlays source',
    'toolbar',
    'view',
    'input node-views',
    'clipboard decorations page-table',
    'links long-page tables',
    'folding',
    'commands context',
  ],
  'src/app/core': [
    '.',
    'servers calls',
    'peers',
    'links',
    'interchange search',
    'history',
    'notebook',
    'canvas repair',
    'markdown',
    'html',
    'text',
    'identity',
    'storage',
    'bus bytes',
  ],
  'src/app/core/peers': ['.', 'admission exchange', 'state'],
  'src/app/core/links': ['peerjs', '.'],
  'src/app/core/interchange': ['.', 'read write', 'files', 'bundle'],
  'src/app/core/markdown': ['.', 'tags'],
  'src/app/core/text': ['binding', 'projection', 'model', 'flat'],
};

/** @typedef {{ target: string, from: string[], message?: string }} Zone */

/**
 * Throws if a part of it, or of a folder in it, has no floor.
 * @param {string} folder
 * @returns {Zone[]}
 */
function zonesIn(folder) {
  const floors = (FLOORS[folder] ?? ['.']).map((floor) => floor.split(' '));
  const entries = readdirSync(join(root, folder), { withFileTypes: true });
  const parts = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  const own = entries.some(({ name }) => /(?<!\.spec)\.ts$/.test(name)) ? ['.'] : [];
  const homeless = [...own, ...parts].find((part) => !['testing', 'styles', ...floors.flat()].includes(part));
  if (homeless) throw new Error(`${folder}/${homeless} has no floor. Give it one in scripts/floors.mjs.`);
  /** @type {(part: string) => string} */
  const filesOf = (part) => (part === '.' ? `./${folder}/*.ts` : `./${folder}/${part}/**`);
  return floors.flatMap((floor, depth) =>
    floor
      .map((part) => ({
        target: filesOf(part),
        from: floors
          .slice(0, depth + 1)
          .flatMap((each) => each.filter((other) => other !== part).map(filesOf)),
        message: 'A folder imports only from lower floors, and not from its own: see scripts/floors.mjs.',
      }))
      .filter(({ from }) => from.length),
  );
}

/**
 * @param {string} folder
 * @returns {string[]} the folders in it, at any depth
 */
function foldersIn(folder) {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== 'testing')
    .flatMap(({ name }) => [`${folder}/${name}`, ...foldersIn(`${folder}/${name}`)]);
}

/** These hold for specs too. */
export const layerZones = [
  ...zonesIn('src'),
  ...zonesIn('src/app'),
  { target: ['./src/server', './src/cli'], from: './src/app', except: ['./core'] },
];

/** A spec may drive its part through a whole workspace, so these hold for the source alone. */
export const floorZones = foldersIn('src')
  .filter((folder) => folder !== 'src/app')
  .flatMap(zonesIn);
