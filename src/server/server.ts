import fastify, { LogController, type FastifyInstance, type FastifyRequest } from 'fastify';
import { sql } from 'kysely';
import { addApi } from './api/api';
import type { Context } from './base/context';
import { addSignalling } from './signalling';
import { addSite } from './site';
import { addSync } from './sync/sync';

export async function createServer(context: Context): Promise<FastifyInstance> {
  const { options, store, hub } = context;
  const app = fastify({
    ...(options.tls && { https: options.tls }),
    forceCloseConnections: true,
    // One hop: whatever stands further left in X-Forwarded-For is the client's own claim.
    trustProxy: options.trustProxy && ((_address: string, hop: number) => hop === 0),
    bodyLimit: 16 * 1024,
    requestTimeout: 30_000,
    logController: new LogController({ disableRequestLogging: true }),
    logger: { level: options.logLevel, stream: process.stderr },
  }) as FastifyInstance;
  // The route and never the address, so that nothing that a client sent can get into the log.
  app.addHook(
    'onResponse',
    async (
      { method, routeOptions: { url: route }, ip, log }: FastifyRequest,
      { statusCode: status, elapsedTime },
    ) =>
      log[route?.startsWith('/api/') ? 'info' : 'debug'](
        { method, route, status, ip, ms: Math.round(elapsedTime) },
        'request',
      ),
  );
  app.get('/healthz', async (_request, reply) => {
    const faults = [
      await sql`select 1`.execute(store.db).then(
        () => '',
        () => 'database',
      ),
      hub.isHealthy ? '' : 'nats',
    ].filter(Boolean);
    return faults.length ? reply.code(503).send({ status: 'failing', faults }) : { status: 'ok' };
  });
  await addSite(app, options);
  addSignalling(app, hub);
  addSync(app, context);
  await app.register(async (api) => addApi(api, context), { prefix: '/api/v1' });
  return app;
}
