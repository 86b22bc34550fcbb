import fastify, { type FastifyInstance } from 'fastify';
import { addSignalling } from './signalling';
import { addSite } from './site';

export interface ServerOptions {
  /** The folder of the built app. */
  readonly site: string;
}

export async function createServer({ site }: ServerOptions): Promise<FastifyInstance> {
  const app = fastify({ forceCloseConnections: true });
  app.get('/healthz', () => ({ status: 'ok' }));
  addSignalling(app);
  await addSite(app, site);
  return app;
}
