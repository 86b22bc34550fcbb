import { ensureBrowser } from './steps/browser.mjs';
import { build } from './steps/build.mjs';
import { install } from './steps/install.mjs';
import { ng, playwright } from './steps/run.mjs';
import { runSuites } from './steps/suites.mjs';

await install();
await ensureBrowser();
await build();
runSuites({ unit: [ng, 'test'], e2e: [playwright, 'test'] });
