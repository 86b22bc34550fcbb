import { build } from 'esbuild';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startTwinleaf } from '../support/servers';
import { expect, test } from '../support/test';

// `LIVES=1-3000` lives those seeds, each for `LIVES_STEPS` steps.
// `LIVES_CORE=DIR` takes the core from another checkout, to see what it would find there.

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const [FIRST, LAST = FIRST] = (process.env.LIVES ?? '1-12').split('-').map(Number);
const STEPS = Number(process.env.LIVES_STEPS ?? 70);
const PATIENCE_MS = 20_000;

async function bundle(checkout = ROOT) {
  const otherCore = {
    name: 'other core',
    setup: (builder) =>
      builder.onResolve({ filter: /^\.\.\/\.\.\/src\// }, ({ path, resolveDir }) => ({
        path: join(checkout, relative(ROOT, join(resolveDir, `${path}.ts`))),
      })),
  };
  const { outputFiles } = await build({
    entryPoints: [join(ROOT, 'tests/e2e/life/life.ts')],
    absWorkingDir: ROOT,
    alias: { yjs: 'yjs' },
    bundle: true,
    write: false,
    conditions: ['module', 'worker'],
    logLevel: 'error',
    plugins: [otherCore],
  });
  return outputFiles[0].text;
}

let script, server;
test.beforeAll(
  async () => ([script, server] = await Promise.all([bundle(process.env.LIVES_CORE), startTwinleaf()])),
);
test.afterAll(() => server.stop());
test.use({ bypassCSP: true });

for (let seed = FIRST; seed <= LAST; seed++) {
  test(`months of ordinary life lose nothing, and every count is true (seed ${seed})`, async ({ page }) => {
    await page.goto(`${server.url}healthz`);
    await page.addScriptTag({ content: script });
    const { faults, diary, ...figures } = await page.evaluate(
      (args) => window.live(...args),
      [seed, server.url, PATIENCE_MS, STEPS],
    );
    test.info().annotations.push({ type: 'life', description: JSON.stringify(figures) });
    expect(faults, `${figures.mode}\n${diary.join('\n')}`).toEqual([]);
    expect(figures.saved).toBeGreaterThan(0);
  });
}
