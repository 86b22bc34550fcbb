import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const DIST = fileURLToPath(new URL('../../dist', import.meta.url));
export const CLI = join(DIST, 'cli.mjs');

let scratch;

export function scratchFolder() {
  if (!scratch) {
    scratch = mkdtempSync(join(tmpdir(), 'twinleaf-'));
    // PostgreSQL may run as another user.
    chmodSync(scratch, 0o711);
    process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));
  }
  return mkdtempSync(join(scratch, 'each-'));
}

/** `again` starts it anew on the same port and data, or with other flags. */
async function serve(cli, args) {
  const all = ['--host', '127.0.0.1', '--port', '0', '--data', scratchFolder(), ...args];
  const child = spawn(process.execPath, [cli, 'serve', ...all], {
    env: { ...process.env, DATABASE_URL: '', NATS_URL: '' },
  });
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const exited = once(child, 'close');
  const [greeting] = await Promise.race([once(child.stdout, 'data'), exited.then(() => [''])]);
  const url = /https?:\S+/.exec(String(greeting))?.[0];
  if (!url) throw new Error(`The server did not start: ${log}`);
  const { port } = new URL(url);
  return {
    url,
    port,
    pid: child.pid,
    data: all[all.lastIndexOf('--data') + 1],
    log: () => log,
    stop: async (signal = 'SIGKILL') => (child.kill(signal), (await exited)[0]),
    again: (...more) => serve(cli, [...all, '--port', port, ...more]),
  };
}

export const serverOf =
  (cli) =>
  (...args) =>
    serve(cli, args);
export const commandOf =
  (cli) =>
  (...args) =>
    spawnSync(process.execPath, [cli, ...args], { encoding: 'utf8' });

/** `twinleaf serve` and `twinleaf`, as built. */
export const [startTwinleaf, twinleaf] = [serverOf(CLI), commandOf(CLI)];

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/**
 * A host that knows nothing of the app. `replaced` holds files to serve instead of the built ones. A request for which
 * `refuses` is true has its connection cut.
 */
export async function startStaticHost(prefix, replaced = new Map()) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://host');
    const name = pathname.startsWith(prefix) ? pathname.slice(prefix.length) || 'index.html' : '.';
    if (host.refuses?.(name, request)) return void response.destroy();
    const body = replaced.get(name) ?? (await readFile(join(DIST, 'browser', name)).catch(() => null));
    response.writeHead(body ? 200 : 404, {
      'content-type': TYPES[name.endsWith('/') ? '.html' : extname(name)] ?? 'application/octet-stream',
    });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => (server.close(), server.closeAllConnections());
  const host = { url: `http://127.0.0.1:${server.address().port}${prefix}`, replaced, refuses: null, stop };
  return host;
}

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
