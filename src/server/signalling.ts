import type { FastifyInstance } from 'fastify';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import * as v from 'valibot';
import type { WebSocket } from 'ws';
import { RateLimit } from '../app/core/links/rate-limit';
import { send, socketsAt } from './base/sockets';
import type { Hub } from './hub/hub';
import { hashed } from './storage/account-store';

export const SIGNALLING_PATH = '/signal';

/** An offer with audio, video and a data channel takes about 10 KB. */
const MAX_MESSAGE_BYTES = 64 * 1024;
const [WINDOW_MS, MESSAGES_PER_WINDOW, BYTES_PER_WINDOW] = [10_000, 1000, 2 * 1024 * 1024];
const MAX_CLIENTS = 20_000;
/** How long a call waits for a device that is not registered, before the caller is told so. */
const WAIT_FOR_CALLEE_MS = 1500;

const MessageSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    type: v.picklist(['OFFER', 'ANSWER', 'CANDIDATE', 'LEAVE']),
    dst: v.string(),
    payload: v.optional(v.unknown()),
  }),
);

/** PeerServer's protocol, with no state but the hub's subscriptions, so that any instance can serve any client. */
export function addSignalling(app: FastifyInstance, hub: Hub): void {
  app.get(`${SIGNALLING_PATH}/:key/id`, (_request, reply) =>
    reply.type('text/plain').header('access-control-allow-origin', '*').send(randomUUID()),
  );
  const sockets = socketsAt(app, `${SIGNALLING_PATH}/peerjs`, { maxPayload: MAX_MESSAGE_BYTES });
  sockets.on('connection', (socket, request) => {
    const { id = '', token = '' } = Object.fromEntries(
      new URLSearchParams(request.url?.replace(/^[^?]*/, '')),
    );
    const fault =
      !id || !token || id.length > 200
        ? 'No id or token was given'
        : sockets.clients.size > MAX_CLIENTS && 'The server is full';
    if (fault) refuse(socket, 'ERROR', fault);
    // A client that is hung up on registers again.
    else register(hub, socket, id, hashed(token)).catch(() => socket.terminate());
  });
}

function refuse(socket: WebSocket, type: string, msg: string): void {
  socket.send(JSON.stringify({ type, payload: { msg } }));
  socket.close();
}

async function register(hub: Hub, socket: WebSocket, id: string, token: string): Promise<void> {
  if ((await hub.ask(`claim.${hashed(id)}`, Buffer.from(token))) === 'taken')
    return refuse(socket, 'ID-TAKEN', 'ID is taken');
  if (socket.readyState !== socket.OPEN) return;
  const subscriptions = [
    hub.subscribe(`signal.${hashed(id)}`, (data) => send(socket, Buffer.from(data).toString())),
    // The same token means the same client, whose old socket is dead or in a frozen tab.
    hub.subscribe(`claim.${hashed(id)}`, (data) =>
      Buffer.from(data).toString() === token ? (leave(), socket.terminate()) : 'taken',
    ),
  ];
  const leave = (): void => subscriptions.splice(0).forEach((unsubscribe) => unsubscribe());
  const [messages, bytes] = [
    new RateLimit(MESSAGES_PER_WINDOW, WINDOW_MS),
    new RateLimit(BYTES_PER_WINDOW, WINDOW_MS),
  ];
  socket.on('close', leave).on('message', (data: Buffer) => {
    if (!messages.allows() || !bytes.allows(data.length)) return socket.terminate();
    const message = v.safeParse(MessageSchema, data.toString());
    if (message.success) void pass(hub, socket, { ...message.output, src: id });
  });
  await hub.settled();
  socket.send(JSON.stringify({ type: 'OPEN' }));
}

async function pass(
  hub: Hub,
  socket: WebSocket,
  message: v.InferOutput<typeof MessageSchema> & { src: string },
): Promise<void> {
  const deliver = async (): Promise<boolean> =>
    (await hub.ask(`signal.${hashed(message.dst)}`, Buffer.from(JSON.stringify(message)))) !== null;
  // A payload that is nested too deeply to be written out again counts as undelivered.
  const delivered = await deliver()
    .then((done) => done || sleep(WAIT_FOR_CALLEE_MS).then(deliver))
    .catch(() => false);
  if (!delivered && message.type === 'OFFER')
    send(socket, JSON.stringify({ type: 'EXPIRE', src: message.dst, dst: message.src }));
}
