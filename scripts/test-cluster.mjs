import { ensureBrowser } from './steps/browser.mjs';
import { build } from './steps/build.mjs';
import { install } from './steps/install.mjs';
import { playwright } from './steps/run.mjs';
import { ensureClusterPrograms } from './steps/services.mjs';
import { runSuites } from './steps/suites.mjs';

await install();
await ensureBrowser();
ensureClusterPrograms();
await build();
runSuites({ cluster: [playwright, 'test', '--config', 'cluster', ...process.argv.slice(2)] });
