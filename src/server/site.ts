import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { SIGNALLING_PATH } from './signalling';

/** The build puts a hash of the content in these names, so they never change. */
const HASHED = /-[A-Z0-9]{8}\.\w+$/;

/** The built app, with a configuration that points it at this server and at nothing else. */
export async function addSite(app: FastifyInstance, root: string): Promise<void> {
  app.get('/config.json', (_request, reply) =>
    reply.header('cache-control', 'no-cache').send({ signalling: `.${SIGNALLING_PATH}/`, iceServers: [] }),
  );
  await app.register(fastifyStatic, {
    root,
    cacheControl: false,
    setHeaders: (response, path) => {
      response.setHeader('cache-control', HASHED.test(path) ? 'max-age=31536000, immutable' : 'no-cache');
      response.setHeader('x-content-type-options', 'nosniff');
    },
  });
}
