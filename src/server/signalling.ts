import express from 'express';
import type { FastifyInstance } from 'fastify';
import { ExpressPeerServer } from 'peer';
import { WebSocketServer, type WebSocket } from 'ws';
import { RateLimit } from '../app/core/sync/rate-limit';

export const SIGNALLING_PATH = '/signal';

/** An offer with audio, video and a data channel takes about 10 KB. */
const MAX_MESSAGE_BYTES = 64 * 1024;
const WINDOW_MS = 10_000;
const MESSAGES_PER_WINDOW = 1000;
const BYTES_PER_WINDOW = 2 * 1024 * 1024;
/** How long a call waits for a device that is not registered, before the caller is told so. */
const WAIT_FOR_CALLEE_MS = 2000;

/** A PeerServer on the app's own port. It introduces devices to each other and never sees a note. */
export function addSignalling(app: FastifyInstance): void {
  const peerServer = ExpressPeerServer(app.server, {
    expire_timeout: WAIT_FOR_CALLEE_MS,
    createWebSocketServer: (options) => {
      const sockets = new WebSocketServer({ ...options, maxPayload: MAX_MESSAGE_BYTES });
      app.addHook('preClose', async () => sockets.clients.forEach((socket) => socket.terminate()));
      return sockets.on('connection', limitRate);
    },
  });
  // Without a listener, one malformed message would end the process.
  peerServer.on('error', (error) => app.log.debug({ error: error.message }, 'signalling error'));
  const routes = express().disable('x-powered-by').use(SIGNALLING_PATH, peerServer);
  app.get(`${SIGNALLING_PATH}/*`, (request, reply) => void routes(request.raw, reply.hijack().raw));
}

/** PeerServer queues without limit, so the senders are limited instead. */
function limitRate(socket: WebSocket): void {
  const [messages, bytes] = [
    new RateLimit(MESSAGES_PER_WINDOW, WINDOW_MS),
    new RateLimit(BYTES_PER_WINDOW, WINDOW_MS),
  ];
  socket.on('message', (data: Buffer) => {
    if (!messages.allows() || !bytes.allows(data.length)) socket.terminate();
  });
}
