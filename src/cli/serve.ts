import { readFile } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../app/core/bus/bus';
import { REGISTRATIONS, type ServerOptions } from '../server/base/context';
import { LocalHub } from '../server/hub/hub';
import { createServer } from '../server/server';
import { openStore } from '../server/storage/store';
import { locationIn, settingsFrom, STORE_FLAGS } from './settings';
import { UsageError } from './usage-error';

const USAGE =
  'Usage: twinleaf serve [--port N] [--host H] [--data DIR] …\n\nServes the app, its signalling, accounts and encrypted copies on one port.';
const LOG_LEVELS = ['info', 'debug', 'warn', 'error', 'silent'];

const FLAGS = {
  port: ['N', 'the port; 0 takes any free one', '4280'],
  host: ['H', 'the address to listen on', 'localhost'],
  ...STORE_FLAGS,
  'nats-url': ['URL', 'NATS, which joins instances that share a PostgreSQL'],
  registration: ['MODE', 'open, invite or closed; auto is open on localhost alone', 'auto'],
  quota: ['MB', 'what each account may store', '2000'],
  'tls-cert': ['FILE', 'a PEM certificate chain, to serve HTTPS'],
  'tls-key': ['FILE', 'its private key'],
  'trust-proxy': ['', 'take clients’ addresses from the X-Forwarded-For of one proxy'],
  ice: ['URLS', 'STUN and TURN servers, with commas between them'],
  'turn-secret': ['TEXT', 'coturn’s static-auth-secret'],
  'log-level': ['LEVEL', LOG_LEVELS.join(', '), 'info'],
} as const;

async function optionsFrom(values: Record<keyof typeof FLAGS, string>): Promise<ServerOptions> {
  const demand = (holds: unknown, flag: keyof typeof FLAGS, needs: string): void => {
    if (!holds)
      throw new UsageError(
        `--${flag} needs ${needs}${/url|secret/.test(flag) ? '' : `, not “${values[flag]}”`}.`,
      );
  };
  const { host, 'tls-cert': cert, 'tls-key': key, 'turn-secret': turnSecret, 'log-level': logLevel } = values;
  const registration = REGISTRATIONS.find((mode) => mode === values.registration);
  const ice = values.ice
    .split(',')
    .map((url) => url.trim())
    .filter(Boolean);
  demand(/^\d+$/.test(values.port) && Number(values.port) <= 65535, 'port', 'a number from 0 to 65535');
  demand(registration, 'registration', REGISTRATIONS.join(', '));
  demand(Number(values.quota) > 0, 'quota', 'a number of megabytes');
  demand(LOG_LEVELS.includes(logLevel), 'log-level', LOG_LEVELS.join(', '));
  demand(
    ice.every((url) => /^(stun|turn)s?:\S+$/.test(url)),
    'ice',
    'addresses like stun:host:3478 or turn:host:3478',
  );
  demand(
    turnSecret || !ice.some((url) => url.startsWith('turn')),
    'turn-secret',
    'to be given with a TURN server',
  );
  demand(
    !values['nats-url'] || (values['database-url'] && URL.canParse(values['nats-url'])),
    'nats-url',
    'an address like nats://host:4222, and a --database-url',
  );
  if (!cert !== !key) throw new UsageError('--tls-cert and --tls-key go together.');
  return {
    site: fileURLToPath(new URL('browser', import.meta.url)),
    host,
    ice,
    turnSecret,
    logLevel,
    registration: registration ?? 'auto',
    quota: Number(values.quota) * 1e6,
    trustProxy: !/^(|0|false|no)$/i.test(values['trust-proxy']),
    tls: cert ? { cert: await readFile(cert), key: await readFile(key) } : undefined,
  };
}

export async function serve(args: string[]): Promise<void> {
  const values = settingsFrom(args, USAGE, FLAGS)?.values;
  if (!values) return;
  const options = await optionsFrom(values);
  const [{ host }, port] = [options, Number(values.port)];
  const failing =
    (what: string) =>
    (error: NodeJS.ErrnoException): never => {
      const cause =
        error.code === 'EADDRINUSE'
          ? 'the port is in use. Choose another with --port.'
          : error.message || error.code;
      throw new Error(`Cannot ${what}: ${cause}`);
    };
  const store = await openStore(locationIn(values)).catch(
    failing(values['database-url'] ? 'use PostgreSQL' : `use the data folder “${values.data}”`),
  );
  const hub = values['nats-url']
    ? await (await import('../server/hub/nats-hub')).natsHub(values['nats-url']).catch(failing('reach NATS'))
    : new LocalHub();
  const app = await createServer({ options, store, hub }).catch(failing('start'));
  process.removeAllListeners('warning').on('warning', ({ message }) => app.log.warn(message));
  // The work that failed was one client's, which tries again. It is no reason to drop all the others.
  process.on('unhandledRejection', (error) => app.log.error({ cause: messageOf(error) }, 'a task failed'));
  // When whatever collects the log has gone, there is nowhere to say so, and serving matters more.
  process.stderr.on('error', () => undefined);
  await app.listen({ port, host }).catch(failing(`listen on ${host}:${port}`));

  const shown = host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  console.log(
    `Twinleaf is at ${options.tls ? 'https' : 'http'}://${shown}:${(app.server.address() as AddressInfo).port}/`,
  );
  const stop = async (): Promise<void> => {
    await app.close();
    await Promise.all([hub.close(), store.db.destroy()]);
    app.log.info('stopped');
    process.exit();
  };
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void stop());
}
