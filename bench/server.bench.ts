import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { newNotebookId } from '../src/app/core/identity/grant';
import { call, Client, signUpForm } from '../tests/support/client';
import { startTwinleaf } from '../tests/support/servers';
import { compare, limit, median, percentile } from './measure';

const [CLIENTS, IN_A_NOTEBOOK, SECONDS, CHANGE_BYTES] = [1000, 2, 20, 150];

/** Passes each message on to the others with the same token, and does nothing else. */
const BARE_RELAY = `
const rooms = new Map();
const server = new (require('ws').WebSocketServer)({ host: '127.0.0.1', port: 0 }, () => console.log(server.address().port));
server.on('connection', (socket, { headers }) => {
  const name = headers['sec-websocket-protocol'];
  const room = rooms.get(name) ?? rooms.set(name, []).get(name);
  room.push(socket);
  socket.on('message', (data) => room.forEach((other) => other === socket || other.send(data)));
});`;

/** Each client sends once a second, at a moment of its own. A change holds the time at which it was sent. */
async function load(groups, pid) {
  const [delays, acknowledgements] = [[], []];
  const senders = groups.flatMap(({ clients, notebook }) => clients.map((client) => ({ client, notebook })));
  for (const { client } of senders)
    client.onPush = ({ bytes }) => bytes.length && delays.push(performance.now() - parseFloat(bytes));
  const start = performance.now();
  await Promise.all(
    senders.map(async ({ client, notebook }, index) => {
      for (let second = 0; second < SECONDS; second++) {
        await sleep(Math.max(0, start + 1000 * (second + ((index * 0.618) % 1)) - performance.now()));
        const sent = performance.now();
        void client
          .append(notebook, `${sent}`.padEnd(CHANGE_BYTES))
          .then(({ seq }) => seq && acknowledgements.push(performance.now() - sent));
      }
    }),
  );
  await sleep(2000);
  const memory = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1000;
  return { delays, acknowledgements, memory };
}

async function bare() {
  const child = spawn(process.execPath, ['--input-type=commonjs', '-e', BARE_RELAY]);
  const server = { url: `http://127.0.0.1:${parseInt((await once(child.stdout, 'data'))[0])}/` };
  const groups = [];
  for (let room = 0; room < CLIENTS / IN_A_NOTEBOOK; room++) {
    groups.push({
      notebook: newNotebookId('0'.repeat(28)),
      clients: await Promise.all(
        Array.from({ length: IN_A_NOTEBOOK }, () => new Client(null, `r${room}`).connect(server)),
      ),
    });
  }
  return load(groups, child.pid).finally(() => child.kill());
}

async function twinleaf() {
  const server = await startTwinleaf('--registration', 'open', '--trust-proxy', '--log-level', 'warn');
  // Each comes from an address of its own, as real clients would.
  let count = 0;
  const signUp = async () => {
    const headers = { 'x-forwarded-for': `127.1.${++count >> 8}.${count & 255}` };
    const { device, body } = await signUpForm(server, undefined, headers);
    return new Client(device, (await call(server, 'POST', 'accounts', { body, headers })).token).connect(
      server,
    );
  };
  const groups = [];
  for (let room = 0; room < CLIENTS / IN_A_NOTEBOOK; room++) {
    const clients = await Promise.all(Array.from({ length: IN_A_NOTEBOOK }, signUp));
    groups.push({
      clients,
      notebook: await clients[0].found(...clients.slice(1).map((client) => [client, 'editor'])),
    });
  }
  const result = await load(groups, server.pid);
  let stored = 0;
  for (const { clients, notebook } of groups)
    stored += (await clients[0].readAll(notebook)).length / CHANGE_BYTES;
  await server.stop();
  return { ...result, stored };
}

export async function run() {
  const [theirs, ours] = [await bare(), await twinleaf()];
  const sent = CLIENTS * SECONDS;
  limit(
    `of ${sent} changes, not delivered, acknowledged or stored`,
    sent - Math.min(ours.delays.length / (IN_A_NOTEBOOK - 1), ours.acknowledgements.length, ours.stored),
    0,
    'changes',
  );
  compare('sender to receiver, median, to a bare ws relay', median(ours.delays), median(theirs.delays));
  compare(
    'sender to receiver, 95th percentile, to a bare ws relay',
    percentile(ours.delays, 0.95),
    percentile(theirs.delays, 0.95),
    { atMost: 5 },
  );
  compare('memory, to a bare ws relay', ours.memory, theirs.memory, { unit: 'MB' });
  console.info(
    `  until it is on the disk, 95th percentile: ${percentile(ours.acknowledgements, 0.95).toFixed(1)} ms`,
  );
}
