import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import type { Route } from './route';

const json = (schema: v.GenericSchema): object => ({
  'application/json': { schema: toJsonSchema(schema, { target: 'draft-2020-12' }) },
});

export function openApi(routes: readonly Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const { method, path, summary, open, body, answer } of routes) {
    (paths[path.replace(/:(\w+)/g, '{$1}')] ??= {})[method.toLowerCase()] = {
      summary,
      security: open ? [] : [{ session: [] }],
      parameters: Array.from(path.matchAll(/:(\w+)/g), ([, name]) => ({
        name,
        in: 'path',
        required: true,
        schema: { type: 'string' },
      })),
      requestBody: body && { required: true, content: json(body) },
      responses: {
        200: { description: 'Done', content: json(answer) },
        default: { description: 'Refused', content: json(v.object({ message: v.string() })) },
      },
    };
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'Twinleaf',
      version: '1',
      description:
        'Accounts. Notebooks travel over the WebSocket at /api/v1/sync, which docs/server.md describes.',
    },
    servers: [{ url: '/api/v1' }],
    components: { securitySchemes: { session: { type: 'http', scheme: 'bearer' } } },
    paths,
  };
}
