import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { createHmac } from 'node:crypto';
import type { IceServer } from '../app/core/identity/settings-schema';
import type { ServerOptions } from './base/context';
import { SIGNALLING_PATH } from './signalling';

/** The build puts a hash of the content in these names, so they never change. */
const HASHED = /-[A-Z0-9]{8}\.\w+$/;
const TURN_CREDENTIAL_SECONDS = 3600;

/**
 * Only this site's scripts run. Angular, KaTeX and Mermaid write inline styles. Users choose the hosts of their
 * images, their signalling and their other servers.
 */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self' data:",
  "manifest-src 'self'",
  'img-src * blob: data:',
  'media-src * blob:',
  'connect-src * blob: data:',
  "worker-src 'self'",
  "base-uri 'self'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** TURN credentials are those of coturn's `use-auth-secret`. */
function iceServers({ ice, turnSecret }: ServerOptions): IceServer[] {
  const username = `${Math.floor(Date.now() / 1000) + TURN_CREDENTIAL_SECONDS}:twinleaf`;
  return ice.map((urls) =>
    turnSecret && urls.startsWith('turn')
      ? { urls, username, credential: createHmac('sha1', turnSecret).update(username).digest('base64') }
      : { urls },
  );
}

/** The built app, with a configuration that points it at this server and at nothing else. */
export async function addSite(app: FastifyInstance, options: ServerOptions): Promise<void> {
  app.addHook('onRequest', async (_request, reply) => {
    reply.headers({
      'content-security-policy': POLICY,
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'no-referrer',
    });
  });
  app.get('/config.json', (_request, reply) =>
    reply
      .header('cache-control', 'no-cache')
      .send({ signalling: `.${SIGNALLING_PATH}/`, iceServers: iceServers(options) }),
  );
  await app.register(fastifyStatic, {
    root: options.site,
    cacheControl: false,
    preCompressed: true,
    setHeaders: (response, path) => {
      const hashed = HASHED.test(path.replace(/\.br$/, ''));
      response.setHeader('cache-control', hashed ? 'max-age=31536000, immutable' : 'no-cache');
      response.setHeader('vary', 'accept-encoding');
    },
  });
}
