import { ensureTestBrowsers } from './steps/browser.mjs';
import { install } from './steps/install.mjs';
import { finish, runQuickTests } from './steps/suites.mjs';

await install();
await ensureTestBrowsers();
finish(...(await runQuickTests()));
