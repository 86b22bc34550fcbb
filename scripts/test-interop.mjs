import { ensureBrowser } from './steps/browser.mjs';
import { build } from './steps/build.mjs';
import { install } from './steps/install.mjs';
import { playwright } from './steps/run.mjs';
import { ensureInteropPrograms } from './steps/services.mjs';
import { runSuites } from './steps/suites.mjs';

await install();
await ensureBrowser();
ensureInteropPrograms();
await build();
runSuites({ interop: [playwright, 'test', '--config', 'interop', ...process.argv.slice(2)] });
