import Database from 'libsql';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  addServer,
  keepOn,
  PASSWORD,
  signIn,
  signUp,
  submit,
  upToDate,
  withoutWebRtc,
} from '../support/accounts';
import { expectAccessible } from '../support/axe';
import { PICTURE } from '../support/files';
import { scratchFolder, startStaticHost, startTwinleaf, twinleaf } from '../support/servers';
import { expect, test } from '../support/test';

function query({ data }, sql) {
  const db = new Database(join(data, 'twinleaf.db'));
  db.exec('pragma busy_timeout = 10000');
  const rows = sql.startsWith('select') ? db.prepare(sql).all() : db.exec(sql);
  db.close();
  return rows;
}

async function newDevice(visit, server, name, options) {
  const person = await visit({ url: server.url, before: withoutWebRtc, ...options });
  await addServer(person, server);
  await signIn(person, name);
  return person;
}

test('members stay in sync without being online together, and without WebRTC, until one is removed', async ({
  visit,
}) => {
  test.slow();
  const server = await startTwinleaf();
  const [a, b] = await Promise.all([0, 1].map(() => visit({ url: server.url })));
  await a.createNotebook();
  await b.join(a);
  await keepOn(server, a, 'first');
  await keepOn(server, b, 'second');
  await expect(b.content).toBeVisible();
  const url = b.page.url();
  await b.saved();
  await b.page.close();
  await a.write('left for later');
  await upToDate(a);
  await a.page.close();
  const b2 = await visit({ url, beside: b, before: withoutWebRtc });
  await b2.sees('<p>left for later</p>');

  const a2 = await visit({ url, beside: a, before: withoutWebRtc });
  await a2.place('left');
  await b2.place('later');
  await Promise.all([a2.type(' aaaa'), b2.type(' bbbb')]);
  for (const person of [a2, b2]) await person.sees('<p>left aaaa for later bbbb</p>');
  await b2.place('for', true);
  await expect(a2.page.locator('.peer-selection')).toHaveText('for');

  const keys = () => query(server, 'select id from keys').length;
  const before = keys();
  await a2.button('Share').click();
  await a2
    .role('list', 'Members')
    .getByRole('listitem')
    .filter({ hasText: /Editor(?! · a device)/ })
    .getByRole('button')
    .click();
  await a2.role('menuitem', 'Remove from notebook').click();
  await expect(b2.page.getByText('You have been removed')).toBeVisible();
  await expect.poll(keys).toBe(before + 1);
  expect(
    query(
      server,
      'select account from envelopes where key = (select id from keys order by position desc limit 1)',
    ),
  ).toHaveLength(1);
  await server.stop();
});

test('a new device on another origin gets all, and the server holds nothing in the clear @journey', async ({
  visit,
}) => {
  test.slow();
  const server = await startTwinleaf('--log-level', 'debug');
  const site = await startStaticHost(
    '/notes/',
    new Map([['config.json', JSON.stringify({ signalling: `${server.url}signal/` })]]),
  );
  const writer = await visit({ url: server.url });
  await writer.createNotebook('MARKER book');
  await writer.field('Page title').fill('MARKER title');
  await writer.write('MARKER text');
  await writer.button('History').click();
  await writer.field('Commit message').fill('MARKER commit');
  await writer.press('Enter');
  await expect(writer.role('list', 'Commits')).toContainText('MARKER');
  await writer.write(' and more');
  await writer.paste(
    {},
    { 'MARKER.png': Buffer.concat([PICTURE, Buffer.from('MARKER'.repeat(400_000))]).toString('base64') },
  );
  await expect(writer.role('img', 'MARKER')).toBeVisible();
  await keepOn(server, writer, 'Me', 'MARKER book');
  await expect(writer.page.getByText('also on 1 other device')).toBeVisible();
  await writer.page.close();

  const phone = await newDevice(visit, server, ' me ', { url: site.url });
  await expect(phone.page.getByText('Up to date')).toBeVisible();
  await expectAccessible(phone);
  await phone.role('link', 'MARKER book').click();
  await expect(phone.role('img', 'MARKER')).toHaveJSProperty('naturalWidth', 192);
  await phone.button('History').click();
  await phone.role('list', 'Commits').getByRole('button').click();
  await expect(phone.role('group', 'Preview').locator('.prose')).toHaveText('MARKER text');
  await server.stop();
  site.stop();

  const files = readdirSync(server.data, { recursive: true })
    .map((name) => join(server.data, name))
    .filter((path) => statSync(path).isFile());
  const everything = Buffer.concat([...files.map((path) => readFileSync(path)), Buffer.from(server.log())]);
  expect(everything.length).toBeGreaterThan(2.4e6);
  for (const secret of ['MARKER', PASSWORD, Buffer.from('MARKER').toString('base64')])
    expect(everything.includes(secret), secret).toBe(false);
  expect(
    server
      .log()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).route),
  ).toContain('/api/v1/sessions');
});

test('a server that was restored, tampered with or emptied is filled again', async ({ visit }) => {
  test.slow();
  let server = await startTwinleaf();
  const writer = await visit({ url: server.url });
  const expectServerToHave = async (text) => {
    await upToDate(writer);
    const reader = await newDevice(visit, server, 'me');
    await reader.role('link', 'Field notes').click();
    await reader.sees(`<p>${text}</p>`);
    return reader;
  };
  await writer.createNotebook();
  await writer.write('old');
  await keepOn(server, writer, 'me');
  const backup = join(scratchFolder(), 'backup');
  expect(twinleaf('backup', backup, '--data', server.data).status).toBe(0);
  await writer.write(' new');
  await upToDate(writer);
  await server.stop();
  server = await server.again('--data', backup);
  await (await expectServerToHave('old new')).page.close();

  query(
    server,
    'update entries set bytes = (select bytes from entries where size > 0 order by seq limit 1) where size > 0',
  );
  const reader = await expectServerToHave('old new');
  await reader.page.close();
  expect(query(server, 'select slot from entries where size > 0 and size != length(bytes)')).toEqual([]);

  await writer.role('link', 'Servers').click();
  await server.stop();
  server = await server.again('--data', scratchFolder());
  await expect(writer.page.getByText('You are signed out')).toBeVisible();
  await signUp(writer, 'me');
  await expectServerToHave('old new');
  await server.stop();
});

test('a password is changed and recovered, a session is ended, and the account is deleted', async ({
  visit,
}) => {
  test.slow();
  const server = await startTwinleaf();
  const first = await visit({ url: server.url });
  await first.createNotebook();
  await first.write('kept');
  await keepOn(server, first, 'me');
  await first.role('link', 'Servers').click();
  await first.button('Change password').click();
  const code = await submit(first, { Password: PASSWORD, 'New password': 'another long one' }, true);

  const second = await newDevice(visit, server, 'me');
  await expect(second.page.getByRole('alert')).toContainText('is wrong');
  await expectAccessible(second);
  await second.button('Forgot the password').click();
  await submit(second, { 'Recovery code': code.toLowerCase(), 'New password': PASSWORD }, true);
  await expect(first.page.getByText('You are signed out')).toBeVisible();
  await upToDate(second);
  await second.sees('<p>kept</p>');

  await signIn(first, 'me');
  await first.page.getByText('Sessions').click();
  await first.button('End session').click();
  await second.role('link', 'Servers').click();
  await expect(second.page.getByText('You are signed out')).toBeVisible();
  await first.button('Delete account').click();
  await submit(first, { Password: PASSWORD });
  await expect(first.button('Remove server')).toBeVisible();
  expect(
    ['accounts', 'entries', 'sessions'].flatMap((table) => query(server, `select * from ${table}`)),
  ).toEqual([]);
  await first.role('link', 'Field notes').click();
  await first.sees('<p>kept</p>');
  await server.stop();
});
