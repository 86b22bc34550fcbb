import { defineConfig } from '@playwright/test';
import { launchOptions } from './tests/support/chromium';

const JOURNEY = /@journey/;
/** `scripts/steps/suites.mjs` names the run, and reads the counts from its JSON file. */
const results = `test-results/${process.env['TWINLEAF_RUN'] ?? 'last'}`;

export default defineConfig({
  outputDir: results,
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: [['list'], ['json', { outputFile: `${results}.json` }]],
  use: { actionTimeout: 30_000, launchOptions: launchOptions('CHROME_SHELL_BIN') },
  projects: [
    { name: 'journeys', testDir: 'tests/e2e', grep: JOURNEY },
    { name: 'e2e', testDir: 'tests/e2e', grepInvert: JOURNEY },
    { name: 'corpora', testDir: 'tests/corpora', timeout: 300_000 },
    { name: 'interop', testDir: 'tests/interop' },
    { name: 'cluster', testDir: 'tests/cluster' },
    { name: 'releases', testDir: 'tests/releases', timeout: 300_000 },
  ],
});
