import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from './build.mjs';
import { ng, playwright, root } from './run.mjs';

/** @typedef {{ passed: number, failed: number }} Counts */

/**
 * @param {string} name
 * @returns {string}
 */
const resultsOf = (name) => join(root, 'test-results', `${name}.json`);

/**
 * The last results of a run. One that has left none has failed.
 * @param {string} name
 * @returns {Counts}
 */
export function countsOf(name) {
  if (!existsSync(resultsOf(name))) return { passed: 0, failed: 1 };
  /** @type {{ expected: number, unexpected: number }} */
  const stats = JSON.parse(readFileSync(resultsOf(name), 'utf8')).stats;
  return { passed: stats.expected, failed: stats.unexpected };
}

/**
 * @param {string} name
 * @param {string[]} args Node's
 * @returns {Promise<Counts>}
 */
async function run(name, args) {
  rmSync(resultsOf(name), { force: true });
  const env = { ...process.env, TWINLEAF_RUN: name };
  const child = spawn(process.execPath, args, { cwd: root, stdio: 'inherit', env });
  process.once('exit', () => child.kill());
  const [status] = await once(child, 'exit');
  const { passed, failed } = countsOf(name);
  // It may have failed outside its tests, by not compiling for example.
  return { passed, failed: Math.max(failed, status === 0 ? 0 : 1) };
}

/**
 * Runs projects of `playwright.config.ts` against an up-to-date build.
 * @param {string} name
 * @param {string[]} projects
 * @param {string[]} [more] further arguments for Playwright
 * @returns {Promise<Counts>}
 */
export async function runProjects(name, projects, more = []) {
  await build();
  return run(name, [playwright, 'test', ...more, ...projects.map((project) => `--project=${project}`)]);
}

/**
 * The specs, which need no build and so start before it, and the main journeys.
 * @returns {Promise<Counts[]>}
 */
export function runQuickTests() {
  return Promise.all([run('unit', [ng, 'test']), runProjects('journeys', ['journeys'])]);
}

/**
 * Prints the sum, and ends this script.
 * @param {Counts[]} all
 * @returns {never}
 */
export function finish(...all) {
  /** @type {(kind: keyof Counts) => number} */
  const sum = (kind) => all.reduce((total, counts) => total + counts[kind], 0);
  console.log(`${sum('passed')} passed, ${sum('failed')} failed`);
  process.exit(sum('failed') ? 1 : 0);
}
