import type { FastifyRequest } from 'fastify';
import type * as v from 'valibot';
import type { SessionRow } from '../storage/account-store';

export interface Call<Body> {
  readonly request: FastifyRequest;
  readonly body: Body;
  /** Only for a route that is not `open`. */
  readonly session: SessionRow;
}

/** The routes are served, and described, from these. */
export interface Route<Body = unknown, Answer = unknown> {
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  readonly path: string;
  readonly summary: string;
  /** Set on those that need no session. */
  readonly open?: true;
  readonly body?: v.GenericSchema<unknown, Body>;
  readonly answer: v.GenericSchema<unknown, Answer>;
  handle(call: Call<Body>): Promise<NoInfer<Answer>>;
}

export function route<Body, Answer>(definition: Route<Body, Answer>): Route {
  return definition;
}
