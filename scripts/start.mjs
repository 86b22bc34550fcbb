import { build } from './steps/build.mjs';
import { install } from './steps/install.mjs';
import { cli, keepRunning } from './steps/run.mjs';

await install();
await build();
keepRunning([cli, 'serve', ...process.argv.slice(2)]);
