import { ensureBrowser } from './steps/browser.mjs';
import { build } from './steps/build.mjs';
import { ensureProgram } from './steps/debian.mjs';
import { install } from './steps/install.mjs';
import { playwright } from './steps/run.mjs';
import { runSuites } from './steps/suites.mjs';

await install();
await ensureBrowser();
ensureProgram(['turnserver'], 'coturn');
process.env['FIREFOX_BIN'] ??= ensureProgram(['firefox-esr', 'firefox'], 'firefox-esr');
await build();
runSuites({ interop: [playwright, 'test', '--config', 'interop', ...process.argv.slice(2)] });
