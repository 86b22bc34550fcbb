import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { startTwinleaf } from '../support/servers';
import { expect, test } from '../support/test';

// `LIVES=1-3000` lives those seeds, each for `LIVES_STEPS` steps.

const [FIRST, LAST = FIRST] = (process.env.LIVES ?? '1-12').split('-').map(Number);
const STEPS = Number(process.env.LIVES_STEPS ?? 70);
const PATIENCE_MS = 20_000;

async function bundle() {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('life/life.ts', import.meta.url))],
    bundle: true,
    write: false,
    conditions: ['module', 'worker'],
    logLevel: 'error',
  });
  return outputFiles[0].text;
}

let script, server;
test.beforeAll(async () => ([script, server] = await Promise.all([bundle(), startTwinleaf()])));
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
