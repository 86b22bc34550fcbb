import { once } from 'node:events';
import WebSocket from 'ws';
import { Client } from '../support/client';
import { startTwinleaf } from '../support/servers';
import { startNats, startPostgres } from '../support/services';
import { expect, test } from '../support/test';

test.describe.configure({ mode: 'default' });

let postgres;
test.beforeAll(async () => (postgres = await startPostgres()));
test.afterAll(() => postgres.stop());

const health = async ({ url }) => (await fetch(`${url}healthz`)).status;

/** Gives the type of the signalling server's first message. */
async function register({ url }, id) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}signal/peerjs?key=peerjs&id=${id}&token=t`);
  const [message] = await once(socket, 'message');
  socket.close();
  return JSON.parse(message).type;
}

test('the server outlives restarts of PostgreSQL during uploads, and keeps all that it acknowledged', async () => {
  const server = await startTwinleaf('--database-url', await postgres.newDatabase());
  const client = await Client.signUp(server);
  const notebook = await client.found();
  const [acknowledged, statuses] = [[], new Set()];
  let [uploading, gone] = [true, false];
  void client.closed.then(() => (gone = true));
  const upload = async (name, send) => {
    for (let count = 0; uploading && !gone; count++) {
      const reply = await Promise.race([send(`${name}${count}`), client.closed]);
      statuses.add(reply.status);
      if (reply.seq) acknowledged.push(`<${name}${count}>`);
    }
  };
  const uploads = [
    ...['a', 'b', 'c'].map((name) => upload(name, (text) => client.append(notebook, `<${text}>`))),
    upload('d', (text) =>
      client.ask('put', { notebook, name: text.padStart(32, '0') }, Buffer.alloc(200_000)),
    ),
  ];
  const goesOn = async () => {
    const before = acknowledged.length;
    await expect.poll(() => gone || acknowledged.length > before + 10).toBe(true);
    expect(gone, server.log()).toBe(false);
  };

  // A fast shutdown, and a crash.
  for (const signal of ['SIGINT', 'SIGQUIT']) {
    await goesOn();
    await postgres.stop(signal);
    const meanwhile = await health(server).catch(() => server.log());
    await postgres.start();
    expect(meanwhile).toBe(503);
  }
  await goesOn();
  uploading = false;
  await Promise.all(uploads);
  const stored = await client.readAll(notebook);
  expect(acknowledged.filter((text) => !stored.includes(text))).toEqual([]);
  expect([...statuses].filter((status) => ![200, 429, 500].includes(status))).toEqual([]);
  expect(await server.stop('SIGTERM')).toBe(0);
});

test('instances outlive a NATS that goes away and then refuses them, and meet again when it is mended', async () => {
  let nats = await startNats();
  const flags = ['--database-url', await postgres.newDatabase(), '--nats-url', nats.url];
  const [one, two] = await Promise.all([startTwinleaf(...flags), startTwinleaf(...flags)]);
  const [owner, editor] = [await Client.signUp(one), await Client.signUp(two)];
  const notebook = await owner.found([editor, 'editor']);

  await nats.stop();
  nats = await nats.again('--auth', 'another');
  // More than the two refusals each after which a NATS client gives up by default.
  await expect.poll(() => nats.log().match(/authentication error/g)?.length ?? 0).toBeGreaterThan(5);
  expect([await health(one), await register(one, 'meanwhile')]).toEqual([503, 'OPEN']);
  expect((await owner.append(notebook, 'apart')).status).toBe(200);

  await nats.stop();
  nats = await nats.again();
  await expect(async () => {
    await owner.append(notebook, 'together');
    expect(editor.pushes.map(({ bytes }) => bytes).join('')).toContain('together');
  }).toPass();
  expect(await editor.readAll(notebook)).toContain('apart');
  expect(await Promise.all([one.stop('SIGTERM'), two.stop('SIGTERM')])).toEqual([0, 0]);
  await nats.stop();
});
