import { once } from 'node:events';
import { buildCli } from './steps/build.mjs';
import { install } from './steps/install.mjs';
import { cli, keepRunning, ng, root } from './steps/run.mjs';

await install();
await buildCli();
const server = keepRunning([cli, 'serve', '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
const [greeting] = await once(/** @type {import('node:stream').Readable} */ (server.stdout), 'data');
const env = { ...process.env, TWINLEAF_DEV_SERVER: /http:\S+/.exec(String(greeting))?.[0] };
keepRunning([ng, 'serve', ...process.argv.slice(2)], { cwd: root, env });
