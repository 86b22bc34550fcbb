import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { createServer } from '../server/server';
import { UsageError } from './usage-error';

const HELP = `Usage: twinleaf serve [--port N] [--host H] [--data DIR]

Serves the app and its signalling on one port.

  --port N    the port; 0 takes any free one (default 4280)
  --host H    the address to listen on (default localhost)
  --data DIR  the folder for what the server stores (signalling stores nothing)`;

export async function serve(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      port: { type: 'string', default: '4280' },
      host: { type: 'string', default: 'localhost' },
      data: { type: 'string' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) return console.log(HELP);
  const { host } = values;
  const port = Number(values.port);
  if (!/^\d+$/.test(values.port) || port > 65535) {
    throw new UsageError(`--port needs a number from 0 to 65535, not “${values.port}”.`);
  }

  const app = await createServer({ site: fileURLToPath(new URL('browser', import.meta.url)) });
  await app.listen({ port, host }).catch((error: NodeJS.ErrnoException) => {
    const cause =
      error.code === 'EADDRINUSE' ? 'the port is in use. Choose another with --port.' : error.message;
    throw new Error(`Cannot listen on ${host}:${port}: ${cause}`);
  });
  const shown = host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  console.log(`Twinleaf is at http://${shown}:${(app.server.address() as AddressInfo).port}/`);
  for (const signal of ['SIGINT', 'SIGTERM']) {
    // PeerServer's timers cannot be stopped, so the process would not end by itself.
    process.once(signal, () => void app.close().finally(() => process.exit()));
  }
}
