import { execFileSync } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { MAX_PACKET_BYTES, REQUESTS } from '../../src/app/core/servers/protocol';
import { call, Client, lock, signUpForm, writeUntilKilled } from '../support/client';
import { scratchFolder, startTwinleaf, twinleaf } from '../support/servers';
import { storeContract } from '../support/store-contract';
import { expect, test } from '../support/test';

storeContract('SQLite', () => ({ data: scratchFolder() }));

const requestsAbout = (notebook) => ({
  open: { notebook, grants: [] },
  read: { notebook, after: 0 },
  lacking: { notebook, names: [] },
  get: { notebook, name: 'x' },
  say: { notebook },
  append: { notebook, entries: [{ slot: 'a', size: 0 }] },
  put: { notebook, name: 'x' },
  keys: { notebook, envelopes: [] },
  refuse: { notebook, seq: 1 },
  remove: { notebook, names: ['x'] },
  drop: { notebook },
});

async function refusedTo(client, notebook) {
  const refused = [];
  for (const [type, fields] of Object.entries(requestsAbout(notebook)))
    if ((await client.ask(type, fields)).status === 403) refused.push(type);
  return refused;
}

test('every route refuses a stranger, and another account’s session', async ({ server }) => {
  const { paths } = await call(server, 'GET', 'openapi.json');
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { security }]) => [`${method} ${path}`, security.length]),
  );
  expect(routes.filter(([, closed]) => !closed).map(([name]) => name)).toEqual([
    'get /server',
    'post /salt',
    'post /accounts',
    'post /sessions',
  ]);
  for (const [name] of routes.filter(([, closed]) => closed)) {
    const [method, path] = name.split(' /');
    expect(
      await call(server, method.toUpperCase(), path, {
        token: 'guess',
        body: method === 'get' ? undefined : {},
      }),
      name,
    ).toMatchObject({ status: 401 });
  }
  expect(await (await new Client(null, 'guess').connect(server)).closed).toBe(4401);

  const [a, b] = [await Client.signUp(server), await Client.signUp(server)];
  const [session] = (await call(server, 'GET', 'sessions', a)).sessions;
  const stolen = {
    token: b.token,
    body: { secret: a.form.password.secret, password: lock(), recovery: lock() },
  };
  const attempts = [
    ['DELETE', `sessions/${session.id}`, b],
    ['PUT', 'account/credentials', stolen],
    ['DELETE', 'account', stolen],
    ['DELETE', 'sessions/current', a],
  ];
  const statuses = [];
  for (const attempt of attempts) statuses.push((await call(server, ...attempt)).status);
  expect([statuses, await a.closed]).toEqual([[404, 401, 401, 200], 4401]);
});

test('every message refuses another account, a viewer’s write and someone removed', async ({ server }) => {
  const [owner, editor, viewer, other] = await Promise.all([0, 1, 2, 3].map(() => Client.signUp(server)));
  const notebook = await owner.found([editor, 'editor'], [viewer, 'viewer']);
  const all = Object.keys(requestsAbout(notebook));
  expect([...all, 'list', 'room'].sort()).toEqual(Object.keys(REQUESTS).sort());
  expect(await refusedTo(other, notebook)).toEqual(all);
  const ownGrant = await other.grant(notebook, other, 'owner');
  for (const grant of [ownGrant, { ...ownGrant, issuerKey: owner.device.publicKey }])
    expect((await other.ask('open', { notebook, grants: [grant] })).status).toBe(403);
  await viewer.ask('open', { notebook, grants: [await viewer.grant(notebook, viewer, 'editor', 9)] });
  expect(await refusedTo(viewer, notebook)).toEqual(['append', 'put', 'keys', 'refuse', 'remove']);

  await owner.append(notebook, 'before');
  await owner.ask('open', { notebook, grants: [await owner.grant(notebook, editor, 'removed', 2)] });
  await owner.append(notebook, 'after');
  expect(await editor.ask('open', { notebook, grants: [] })).toMatchObject({
    member: false,
    keys: [],
    grants: [{ role: 'removed' }],
  });
  expect(await refusedTo(editor, notebook)).toEqual(all.slice(1, -1));
  expect([editor.pushes.map(({ bytes }) => bytes).join(''), (await other.ask('list')).notebooks]).toEqual([
    'before',
    [],
  ]);
});

test('too much gets 413, too often gets 429, and signing in does not say who has an account', async () => {
  const server = await startTwinleaf('--quota', '1');
  const client = await Client.signUp(server);
  const notebook = await client.found();
  const large = [
    call(server, 'POST', 'salt', { body: { name: 'x'.repeat(20_000) } }),
    client.ask('say', { notebook }, Buffer.alloc(40_000)),
    client.append(notebook, 'x'.repeat(1.1e6)),
    client.ask('put', { notebook, name: 'x' }, Buffer.alloc(1.1e6)),
  ];
  expect((await Promise.all(large)).map(({ status }) => status)).toEqual([413, 413, 413, 413]);
  expect((await client.append(notebook, 'small')).status).toBe(200);
  expect(
    (await Promise.all(Array.from({ length: 3000 }, () => client.ask('list')))).some(
      ({ status }) => status === 429,
    ),
  ).toBe(true);
  client.socket.send(Buffer.alloc(MAX_PACKET_BYTES + 1));
  expect(await client.closed).toBe(1009);

  // Twice the limit, in case a period ends among them.
  const guesses = async (name) => {
    const answers = [];
    for (let count = 0; count < 21; count++)
      answers.push(
        JSON.stringify(
          await call(server, 'POST', 'sessions', { body: { name, label: '', secret: lock().secret } }),
        ),
      );
    return [...new Set(answers)];
  };
  const known = await guesses(client.form.name);
  expect([known.map((answer) => JSON.parse(answer).status), await guesses('nobody')]).toEqual([
    [401, 429],
    known,
  ]);
  await expect
    .poll(
      async () =>
        (await Promise.all(Array.from({ length: 200 }, () => call(server, 'GET', 'server')))).at(-1).status,
      { intervals: [0] },
    )
    .toBe(429);
  await server.stop();
});

test('registration is open on localhost, and by invitation through a proxy', async ({ server }) => {
  const signUp = async (headers, invitation) =>
    (
      await call(server, 'POST', 'accounts', {
        headers,
        body: { ...(await signUpForm(server)).body, invitation },
      })
    ).status;
  const proxied = { 'x-forwarded-for': '127.0.0.1' };
  const code = twinleaf('invite', '--data', server.data).stdout.trim();
  expect([
    await signUp({}),
    await signUp(proxied),
    await signUp({ origin: 'https://site.example' }),
    await signUp(proxied, code),
    await signUp(proxied, code),
  ]).toEqual([200, 403, 403, 200, 403]);
  const plainProxy = connect(server.port, '127.0.0.1');
  plainProxy.write(`GET /api/v1/server HTTP/1.0\r\nHost: 127.0.0.1:${server.port}\r\n\r\n`);
  expect((await plainProxy.toArray()).join('')).toContain('"registration":"invite"');
});

test('after kill -9 during writes, every acknowledged change is there', async () => {
  let server = await startTwinleaf();
  const client = await Client.signUp(server);
  const notebook = await client.found();
  const acknowledged = await writeUntilKilled(client, notebook, server);
  server = await server.again();
  const stored = await (await client.connect(server)).readAll(notebook);
  expect(acknowledged.length).toBeGreaterThanOrEqual(150);
  expect(acknowledged.filter((text) => !stored.includes(text))).toEqual([]);
  expect(await server.stop('SIGTERM')).toBe(0);
});

test('it serves HTTPS, under a content policy, with short-lived TURN credentials', async () => {
  const [cert, key] = ['cert', 'key'].map((name) => join(scratchFolder(), name));
  execFileSync(
    'openssl',
    `req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -out ${cert} -keyout ${key}`.split(
      ' ',
    ),
    { stdio: 'ignore' },
  );
  const server = await startTwinleaf(
    '--tls-cert',
    cert,
    '--tls-key',
    key,
    '--ice',
    'turn:127.0.0.1:9',
    '--turn-secret',
    'hush',
  );
  const [response] = await once(get(`${server.url}config.json`, { ca: readFileSync(cert) }), 'response');
  const [{ username, credential }] = JSON.parse((await response.toArray()).join('')).iceServers;
  expect(response.headers['content-security-policy']).toContain("default-src 'none'; script-src 'self'");
  expect(credential).toBe(createHmac('sha1', 'hush').update(username).digest('base64'));
  expect(Math.round((parseInt(username) - Date.now() / 1000) / 600)).toBe(6);
  await server.stop();
  expect(server.log()).not.toContain('hush');
});
