import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root, succeeds } from './run.mjs';

/**
 * @param {string} name
 * @returns {string}
 */
const resultsOf = (name) => join(root, 'test-results', `${name}.json`);

/**
 * Prints the sum of the suites' last results, and ends this script.
 * @param {string[]} names
 * @param {Set<string>} [broken] those that failed outside their tests too, by not compiling for example
 * @returns {never}
 */
export function finish(names, broken) {
  const total = { passed: 0, failed: 0 };
  for (const name of names) {
    /** @type {{ expected: number, unexpected: number }} */
    const stats = existsSync(resultsOf(name))
      ? JSON.parse(readFileSync(resultsOf(name), 'utf8')).stats
      : { expected: 0, unexpected: 1 };
    total.passed += stats.expected;
    total.failed += Math.max(stats.unexpected, broken?.has(name) ? 1 : 0);
  }
  console.log(`${total.passed} passed, ${total.failed} failed`);
  process.exit(total.failed ? 1 : 0);
}

/**
 * @param {Record<string, string[]>} suites Node's arguments, by the name of the suite
 * @returns {never}
 */
export function runSuites(suites) {
  const broken = new Set();
  for (const [name, args] of Object.entries(suites)) {
    rmSync(resultsOf(name), { force: true });
    if (!succeeds(process.execPath, args)) broken.add(name);
  }
  finish(Object.keys(suites), broken);
}
