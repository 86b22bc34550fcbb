import { once } from 'node:events';
import WebSocket from 'ws';
import { call, Client, lock, signUpForm } from '../support/client';
import { expect, test } from '../support/test';
import { CURRENT, RELEASES } from './builds';

// The release is the oracle: one conversation is held with both servers. This one may say more, and nothing else.

/** These differ from run to run, so only their types are compared. A refusal's words are for people. */
const VARYING = /^(id|token|salt|name|seen|used|notebook|generation|stamp|signer|signature|message)$/;
const steady = (answer) =>
  JSON.parse(JSON.stringify(answer, (key, value) => (VARYING.test(key) ? typeof value : value)));

async function site({ url }) {
  const answers = {};
  for (const path of [
    '',
    'healthz',
    'config.json',
    'manifest.webmanifest',
    'ngsw.json',
    'icons/icon.svg',
    'nothing',
  ]) {
    const response = await fetch(url + path);
    answers[path] = [response.status, response.headers.get('content-type')];
  }
  return { ...answers, health: await (await fetch(`${url}healthz`)).json() };
}

async function accounts(server) {
  const answers = {};
  const ask = async (method, path, options, name = `${method} /${path}`) =>
    (answers[name] = await call(server, method, path, options));
  const { body } = await signUpForm(server);
  const { name, password } = body;
  await ask('GET', 'server');
  await ask('POST', 'salt', { body: { name } });
  const { token } = await ask('POST', 'accounts', { body });
  await ask('POST', 'accounts', { body }, 'a name that is taken');
  await ask('POST', 'accounts', { body: {} }, 'an empty form');
  await ask('GET', 'account', {}, 'no session');
  await ask('GET', 'account', { token });
  await ask('GET', 'sessions', { token });
  await ask('POST', 'sessions', { body: { name, secret: lock().secret, label: 'Test' } }, 'a wrong password');
  const second = await ask('POST', 'sessions', { body: { name, secret: password.secret, label: 'Test' } });
  await ask('DELETE', 'sessions/current', second, 'DELETE /sessions/{id}');
  const renewed = { secret: password.secret, password: lock(), recovery: lock() };
  await ask('PUT', 'account/credentials', { token, body: renewed });
  await ask('DELETE', 'account', { token, body: { secret: renewed.password.secret } });
  return answers;
}

async function sync(server) {
  const client = await Client.signUp(server);
  const notebook = await client.found();
  const answers = [];
  for (const [type, fields, bytes = ''] of [
    ['list'],
    ['append', { entries: [{ slot: 'a', size: 4 }] }, 'text'],
    ['open', { grants: [] }],
    ['read', { after: 0 }],
    ['put', { name: 'a' }, 'blob'],
    ['lacking', { names: ['a', 'b'] }],
    ['get', { name: 'a' }],
    ['keys', { envelopes: [] }],
    ['say', {}, 'here'],
    ['refuse', { name: 'a' }],
    ['lacking', { names: ['a'] }],
    ['read', { after: 'never' }],
    ['unheard-of'],
    ['drop'],
    ['list'],
  ])
    answers.push({ asked: type, ...(await client.ask(type, { notebook, ...fields }, Buffer.from(bytes))) });
  client.socket.close();
  return answers;
}

async function signalling({ url }) {
  const answers = [];
  const next = async (socket) => answers.push(JSON.parse((await once(socket, 'message'))[0]));
  const register = async (id, token) => {
    const socket = new WebSocket(
      `${url.replace('http', 'ws')}signal/peerjs?key=peerjs&id=${id}&token=${token}`,
    );
    return (await next(socket), socket);
  };
  const [caller, callee] = [await register('caller', 'a'), await register('callee', 'b')];
  await register('callee', 'another');
  caller.send(JSON.stringify({ type: 'OFFER', dst: 'callee', payload: { sdp: 1 } }));
  await next(callee);
  caller.send(JSON.stringify({ type: 'OFFER', dst: 'nobody', payload: {} }));
  await next(caller);
  return answers;
}

for (const release of RELEASES) {
  test.describe(`the routes of ${release.name} answer as they did`, () => {
    let servers;
    test.beforeEach(async () => (servers = await Promise.all([release.serve(), CURRENT.serve()])));
    test.afterEach(() => Promise.all(servers.map((server) => server.stop())));

    for (const conversation of [site, accounts, sync, signalling]) {
      test(conversation.name, async () => {
        const [then, now] = (await Promise.all(servers.map(conversation))).map(steady);
        expect(now).toMatchObject(then);
      });
    }

    test('and each that it described was called, with success', async () => {
      const [{ paths }, answers] = [
        await call(servers[0], 'GET', 'openapi.json'),
        await accounts(servers[1]),
      ];
      const routes = Object.entries(paths).flatMap(([path, methods]) =>
        Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
      );
      expect(routes).toContain('POST /accounts');
      expect(routes.filter((route) => !(answers[route]?.status < 300))).toEqual([]);
    });
  });
}
