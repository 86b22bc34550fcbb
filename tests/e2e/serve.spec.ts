import { once } from 'node:events';
import WebSocket from 'ws';
import { scratchFolder, startTwinleaf, twinleaf } from '../support/servers';
import { expect, test } from '../support/test';

async function register({ url }, id) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}signal/peerjs?key=peerjs&id=${id}&token=t`);
  expect(JSON.parse((await once(socket, 'message'))[0])).toEqual({ type: 'OPEN' });
  return socket;
}

test('serve answers /healthz, names no outside server, and stops on SIGTERM @journey', async () => {
  const server = await startTwinleaf();
  expect((await fetch(`${server.url}healthz`)).status).toBe(200);
  expect(await (await fetch(`${server.url}config.json`)).json()).toEqual({
    signalling: './signal/',
    iceServers: [],
  });
  await register(server, 'lingering');
  expect(await server.stop('SIGTERM')).toBe(0);
});

test('serve names the cause when it cannot start', ({ server }) => {
  expect(twinleaf('serve', '--port', 'many')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('“many”'),
  });
  expect(twinleaf('serve', '--colour')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--colour'),
  });
  expect(
    twinleaf('serve', '--host', '127.0.0.1', '--port', server.port, '--data', scratchFolder()),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the port is in use'),
  });
});

test('signalling drops a client that sends too much, and carries on', async ({ server }) => {
  const [large, chatty, caller, callee] = await Promise.all(
    ['large', 'chatty', 'caller', 'callee'].map((id) => register(server, id)),
  );
  const dropped = Promise.all([once(large, 'close'), once(chatty, 'close')]);
  large.send('x'.repeat(100_000));
  for (let count = 0; count < 2500; count++) chatty.send('not JSON');
  await dropped;
  caller.send(JSON.stringify({ type: 'OFFER', dst: 'callee', payload: 1 }));
  expect(JSON.parse((await once(callee, 'message'))[0])).toMatchObject({ src: 'caller', payload: 1 });
});
