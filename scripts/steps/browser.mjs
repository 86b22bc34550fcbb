import { aptInstall, isExecutable, onPath } from './debian.mjs';
import { must, playwright } from './run.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

/**
 * Sets `CHROME_BIN` to a Chromium, and installs one if there is none.
 * @returns {Promise<string>}
 */
export async function ensureBrowser() {
  const chosen = process.env['CHROME_BIN'];
  const found = chosen ? (isExecutable(chosen) ? chosen : onPath([chosen])) : await findOrInstall();
  if (!found) {
    console.error(`CHROME_BIN is “${chosen}”, which is not a program. Correct it or unset it.`);
    process.exit(1);
  }
  return (process.env['CHROME_BIN'] = found);
}

/** @returns {Promise<string>} */
async function findOrInstall() {
  const system = onPath(NAMES) ?? (aptInstall(['chromium']) ? onPath(NAMES) : undefined);
  if (system) return system;
  const own = (await import('@playwright/test')).chromium.executablePath();
  if (!isExecutable(own)) must(process.execPath, [playwright, 'install', 'chromium']);
  return own;
}
