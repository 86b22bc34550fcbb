import { defineConfig } from '@playwright/test';
import { fileURLToPath } from 'node:url';
import flags from './scripts/chromium-flags.json' with { type: 'json' };

/** What all suites share. `scripts/steps/suites.mjs` reads the counts from the JSON file. */
export function suite(name) {
  const results = fileURLToPath(new URL(`test-results/${name}`, import.meta.url));
  return defineConfig({
    outputDir: results,
    fullyParallel: true,
    forbidOnly: true,
    workers: 2,
    timeout: 120_000,
    expect: { timeout: 30_000 },
    reporter: [['list'], ['json', { outputFile: `${results}.json` }]],
    use: { actionTimeout: 30_000, launchOptions: { executablePath: process.env['CHROME_BIN'], args: flags } },
  });
}

export default defineConfig(suite('e2e'), { testDir: 'e2e' });
