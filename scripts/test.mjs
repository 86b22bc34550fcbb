import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBrowser } from './steps/browser.mjs';
import { build } from './steps/build.mjs';
import { install } from './steps/install.mjs';
import { ng, playwright, root, succeeds } from './steps/run.mjs';

await install();
await ensureBrowser();
await build();

const results = join(root, 'test-results');
rmSync(results, { recursive: true, force: true });
const suites = { unit: [ng, 'test'], e2e: [playwright, 'test'] };
const total = { passed: 0, failed: 0 };
for (const [name, args] of Object.entries(suites)) {
  const succeeded = succeeds(process.execPath, args);
  const file = join(results, `${name}.json`);
  /** @type {{ expected: number, unexpected: number }} */
  const stats = existsSync(file)
    ? JSON.parse(readFileSync(file, 'utf8')).stats
    : { expected: 0, unexpected: 1 };
  total.passed += stats.expected;
  // A suite can also fail outside its tests, by not compiling for example.
  total.failed += Math.max(stats.unexpected, succeeded ? 0 : 1);
}
console.log(`${total.passed} passed, ${total.failed} failed`);
process.exit(total.failed ? 1 : 0);
