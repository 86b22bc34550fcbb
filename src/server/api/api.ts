import type { FastifyError, FastifyInstance } from 'fastify';
import * as v from 'valibot';
import { Refusal } from '../../app/core/servers/protocol';
import type { Context } from '../base/context';
import type { SessionRow } from '../storage/account-store';
import { accountRoutes } from './account-routes';
import { openApi } from './open-api';

export const REQUESTS_A_MINUTE = 600;

/** Any site may call it: it takes no cookies, so a page gets only what its own token allows. */
const HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-allow-headers': 'authorization, content-type',
  'access-control-allow-methods': 'GET, POST, PUT, DELETE',
  'access-control-max-age': '7200',
  'cache-control': 'no-store',
};

/** Throws a refusal that names the field at fault, and never its value. */
export function checked<Output>(schema: v.GenericSchema<unknown, Output>, value: unknown): Output {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  throw new Refusal(
    400,
    `“${v.getDotPath(result.issues[0]) ?? 'The request'}” is missing, too long or malformed.`,
  );
}

export function addApi(api: FastifyInstance, context: Context): void {
  const routes = accountRoutes(context);
  const counts = new Map<string, number>();
  const minutes = setInterval(() => counts.clear(), 60_000).unref();
  api.addHook('onClose', async () => clearInterval(minutes));
  api.addHook('onRequest', async ({ ip }, reply) => {
    reply.headers(HEADERS);
    const count = (counts.get(ip) ?? 0) + 1;
    counts.set(ip, count);
    if (count > REQUESTS_A_MINUTE)
      throw new Refusal(429, 'There have been too many requests. Try again in a minute.');
  });
  api.setErrorHandler((error: FastifyError, request, reply) => {
    const status = error instanceof Refusal ? error.status : (error.statusCode ?? 500);
    if (status >= 500) request.log.error({ cause: error.message }, 'request failed');
    if (status === 429) reply.header('retry-after', '60');
    return reply
      .code(status)
      .send({ message: status < 500 ? error.message : 'The server has a fault. Nothing was changed.' });
  });

  api.options('/*', (_request, reply) => reply.code(204).send());
  const description = openApi(routes);
  api.get('/openapi.json', async () => description);
  for (const { method, path, open, body, handle } of routes) {
    api.route({
      method,
      url: path,
      handler: async (request) => {
        const session = open
          ? undefined
          : await context.store.accounts.session(
              request.headers.authorization?.replace(/^Bearer /i, '') ?? '',
            );
        if (!open && !session) throw new Refusal(401, 'You are not signed in.');
        return handle({ request, session: session as SessionRow, body: body && checked(body, request.body) });
      },
    });
  }
}
