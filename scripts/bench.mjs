import { join } from 'node:path';
import { ensureBrowser } from './steps/browser.mjs';
import { build } from './steps/build.mjs';
import { install } from './steps/install.mjs';
import { must, root } from './steps/run.mjs';

await install();
await install(join(root, 'bench'));
await ensureBrowser();
await build();
must(process.execPath, [join(root, 'bench/run.mjs'), ...process.argv.slice(2)]);
