import { keepOn, withoutWebRtc } from '../support/accounts';
import { Client, writeUntilKilled } from '../support/client';
import { startTwinleaf } from '../support/servers';
import { startNats, startPostgres } from '../support/services';
import { storeContract } from '../support/store-contract';
import { expect, test } from '../support/test';

let postgres;
let nats;
test.beforeAll(async () => ([postgres, nats] = await Promise.all([startPostgres(), startNats()])));
test.afterAll(() => Promise.all([postgres.stop(), nats.stop()]));

storeContract('PostgreSQL', async () => ({ databaseUrl: await postgres.newDatabase() }));

/** Started at once on an empty database, so that they also race to migrate it. */
async function twoInstances() {
  const flags = ['--database-url', await postgres.newDatabase(), '--nats-url', nats.url];
  return Promise.all([startTwinleaf(...flags), startTwinleaf(...flags)]);
}

test('browsers on different instances find each other with the stock PeerJS client, and sync through both', async ({
  visit,
}) => {
  test.slow();
  const servers = await twoInstances();
  const [a, b] = await Promise.all(servers.map(({ url }) => visit({ url })));
  await a.createNotebook();
  await a.write('direct');
  await b.join(a);
  await b.sees('<p>direct</p>');

  await keepOn(servers[0], a, 'first');
  await keepOn(servers[1], b, 'second');
  for (const person of [a, b]) {
    await person.saved();
    await person.page.addInitScript(withoutWebRtc);
    await person.page.reload();
  }
  await a.write(' relayed');
  await b.sees('<p>direct relayed</p>');
  await servers[0].stop();
  await a.write(' meanwhile');
  servers[0] = await servers[0].again();
  await b.sees('<p>direct relayed meanwhile</p>');
  await Promise.all(servers.map((server) => server.stop()));
});

test('killing an instance during writes loses nothing, and a removal reaches the other', async () => {
  const [one, two] = await twoInstances();
  const [owner, editor] = [await Client.signUp(one), await Client.signUp(two)];
  const notebook = await owner.found([editor, 'editor']);
  const acknowledged = await writeUntilKilled(owner, notebook, one);
  const stored = await editor.readAll(notebook);
  expect(acknowledged.length).toBeGreaterThanOrEqual(150);
  expect(acknowledged.filter((text) => !stored.includes(text))).toEqual([]);
  expect(editor.pushes.map(({ bytes }) => bytes).join('')).toContain(acknowledged[0]);

  const three = await one.again();
  await (
    await owner.connect(three)
  ).ask('open', { notebook, grants: [await owner.grant(notebook, editor, 'removed', 2)] });
  await expect.poll(async () => (await editor.ask('read', { notebook, after: 0 })).status).toBe(403);
  expect(await Promise.all([two.stop('SIGTERM'), three.stop('SIGTERM')])).toEqual([0, 0]);
});
