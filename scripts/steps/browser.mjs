import { aptInstall, isExecutable, onPath } from './debian.mjs';
import { must, playwright } from './run.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const SHELL = 'chromium-headless-shell';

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

/**
 * Also sets `CHROME_SHELL_BIN` to Chromium's headless shell, unless a browser was chosen. It is the same engine with
 * no window around it, and costs a quarter less. Without one, `CHROME_BIN` serves for every test.
 * @returns {Promise<void>}
 */
export async function ensureTestBrowsers() {
  if (!process.env['CHROME_BIN'] && !onPath([SHELL])) aptInstall(['chromium', SHELL]);
  const shell = process.env['CHROME_BIN'] ? undefined : onPath([SHELL]);
  const whole = await ensureBrowser();
  process.env['CHROME_SHELL_BIN'] ??= shell ?? whole;
}

/** @returns {Promise<string>} */
async function findOrInstall() {
  const system = onPath(NAMES) ?? (aptInstall(['chromium']) ? onPath(NAMES) : undefined);
  if (system) return system;
  const own = (await import('@playwright/test')).chromium.executablePath();
  if (!isExecutable(own)) must(process.execPath, [playwright, 'install', 'chromium']);
  return own;
}
