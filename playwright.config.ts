import { defineConfig } from '@playwright/test';
import flags from './scripts/chromium-flags.json' with { type: 'json' };

export default defineConfig({
  testDir: 'e2e',
  outputDir: 'test-results/e2e',
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: [['list'], ['json', { outputFile: 'test-results/e2e.json' }]],
  use: { actionTimeout: 30_000, launchOptions: { executablePath: process.env['CHROME_BIN'], args: flags } },
});
