import type { FastifyInstance } from 'fastify';
import { WebSocketServer, type ServerOptions, type WebSocket } from 'ws';

const PING_EVERY_MS = 30_000;
/** A client that reads more slowly than this much piles up is dropped, and catches up when it is back. */
const MAX_UNSENT_BYTES = 128 * 1024 * 1024;

export function send(socket: WebSocket, data: Uint8Array | string): void {
  if (socket.bufferedAmount > MAX_UNSENT_BYTES) socket.terminate();
  else socket.send(data);
}

/** WebSockets at one path. Those that fall silent are dropped, and all are closed with the server. */
export function socketsAt(app: FastifyInstance, path: string, options: ServerOptions): WebSocketServer {
  const sockets = new WebSocketServer({ ...options, noServer: true });
  const silent = new WeakSet<WebSocket>();
  app.server.on('upgrade', (request, stream, head) => {
    // One that is nobody's would otherwise stay open for ever.
    if (request.url?.split('?')[0] !== path)
      return void setImmediate(() => claimed.has(stream) || stream.destroy());
    claimed.add(stream);
    sockets.handleUpgrade(request, stream, head, (socket) => {
      // After an error the socket closes, which is all there is to do.
      socket.on('error', () => undefined);
      stream.on('data', () => silent.delete(socket));
      sockets.emit('connection', socket, request);
    });
  });
  const pings = setInterval(
    () =>
      sockets.clients.forEach((socket) =>
        silent.has(socket) ? socket.terminate() : (silent.add(socket), socket.ping()),
      ),
    PING_EVERY_MS,
  );
  app.addHook('preClose', async () => {
    clearInterval(pings);
    for (const socket of sockets.clients) socket.terminate();
  });
  return sockets;
}

const claimed = new WeakSet<object>();
