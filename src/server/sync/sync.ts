import type { FastifyInstance } from 'fastify';
import * as v from 'valibot';
import type { WebSocket } from 'ws';
import { Count, decodePacket, encodePacket } from '../../app/core/links/packets';
import { RateLimit } from '../../app/core/links/rate-limit';
import {
  MAX_PACKET_BYTES,
  Refusal,
  REQUESTS,
  SIGNED_OUT,
  SUBPROTOCOL,
  type Push,
  type RequestType,
} from '../../app/core/servers/protocol';
import { checked } from '../api/api';
import type { Context } from '../base/context';
import { send, socketsAt } from '../base/sockets';
import { Rooms } from './rooms';
import { Visit, type Answer } from './visit';

const HeadSchema = v.looseObject({ id: Count, type: v.string() });
export const [REQUESTS_A_SECOND, AT_ONCE, SOCKETS_AN_ACCOUNT] = [500, 100, 50];
/** In case word that a session has ended was lost between instances. */
const RECHECK_MS = 60_000;

/** The WebSocket over which notebooks travel. The token comes as a subprotocol, which keeps it out of proxies' logs. */
export function addSync(app: FastifyInstance, context: Context): void {
  const rooms = new Rooms(context);
  const counts = new Map<string, number>();
  const sockets = socketsAt(app, '/api/v1/sync', {
    maxPayload: MAX_PACKET_BYTES,
    handleProtocols: (offered) => offered.has(SUBPROTOCOL) && SUBPROTOCOL,
  });

  const admit = async (socket: WebSocket, token: string): Promise<void> => {
    const { accounts } = context.store;
    const account = (await accounts.session(token))?.account;
    const crowded = !!account && (counts.get(account) ?? 0) >= SOCKETS_AN_ACCOUNT;
    if (!account || crowded || socket.readyState !== socket.OPEN) {
      // Closed without being read, so that a stranger cannot make the server hold a large message.
      socket.close(crowded ? 4429 : SIGNED_OUT);
      return void setTimeout(() => socket.terminate(), 200);
    }
    const visit = new Visit(context, rooms, account, (packet) => send(socket, packet));
    const recheck = async (): Promise<void> => {
      if (await accounts.session(token)) return visit.review();
      visit.end();
      socket.removeAllListeners('message').close(SIGNED_OUT);
    };
    // A database that is away ends no session.
    const timer = setInterval(
      () => recheck().catch(() => undefined),
      RECHECK_MS * (0.8 + Math.random() * 0.4),
    );
    const unsubscribe = context.hub.subscribe(
      `account.${account}`,
      () =>
        void recheck().then(
          () => visit.deliver(encodePacket({ type: 'list' } satisfies Push)),
          () => undefined,
        ),
    );
    counts.set(account, (counts.get(account) ?? 0) + 1);
    socket.on('close', () => {
      counts.set(account, (counts.get(account) ?? 1) - 1);
      clearInterval(timer);
      unsubscribe();
      visit.end();
    });
    serve(app, socket, visit);
    socket.resume();
  };

  sockets.on('connection', (socket, request) => {
    socket.pause();
    admit(socket, request.headers['sec-websocket-protocol']?.split(/, */)[1] ?? '').catch(() =>
      socket.terminate(),
    );
  });
}

function serve(app: FastifyInstance, socket: WebSocket, visit: Visit): void {
  const limit = new RateLimit(REQUESTS_A_SECOND, 1000);
  let [running, held] = [0, 0];
  const answer = async (
    fields: v.InferOutput<typeof HeadSchema>,
    bytes: Uint8Array,
  ): Promise<Answer<RequestType>> => {
    if (!limit.allows() || running > AT_ONCE || held > 2 * MAX_PACKET_BYTES)
      throw new Refusal(429, 'There are too many requests.');
    if (!Object.hasOwn(REQUESTS, fields.type))
      throw new Refusal(404, 'This server does not know that request.');
    const type = fields.type as RequestType;
    return visit[type](checked<unknown>(REQUESTS[type], fields) as never, bytes);
  };
  const refusalFor = (error: unknown): { status: number; message: string } => {
    if (error instanceof Refusal) return { status: error.status, message: error.message };
    app.log.error({ cause: (error as Error).message }, 'sync failed');
    return { status: 500, message: 'The server has a fault. Your notes are safe on this device.' };
  };
  socket.on('message', (data: Buffer) => {
    try {
      const packet = decodePacket(data);
      const fields = v.parse(HeadSchema, packet.fields);
      [running, held] = [running + 1, held + data.length];
      void answer(fields, packet.bytes)
        .catch(refusalFor)
        .then(({ bytes = [], ...reply }: object & { bytes?: readonly Uint8Array[] }) => {
          [running, held] = [running - 1, held - data.length];
          send(socket, encodePacket({ ...reply, id: fields.id }, ...bytes));
        });
    } catch {
      // Nothing of it has been used, and with no ID it cannot be answered.
      socket.close(1007);
    }
  });
}
