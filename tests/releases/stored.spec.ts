import { chromium } from '@playwright/test';
import { cpSync } from 'node:fs';
import { addServer, keepOn, PASSWORD, signIn, submit, upToDate } from '../support/accounts';
import { Person } from '../support/person';
import { scratchFolder } from '../support/servers';
import { startPostgres } from '../support/services';
import { expect, PERMISSIONS, test } from '../support/test';
import { expectWhole, makeWhole } from '../support/whole-notebook';
import { CURRENT, RELEASES } from './builds';

const NOTEBOOK = 'Sample notebook';

async function launch(profile, options, url) {
  const context = await chromium.launchPersistentContext(profile, { ...options, permissions: PERMISSIONS });
  const [page] = context.pages();
  await page.goto(url);
  return new Person(page);
}

/** Someone uses a release: on a profile with its service worker, with both kinds of server, and with backups of each. */
async function use(release, postgres, launchOptions) {
  const [profile, database, serverBackup] = [scratchFolder(), await postgres.newDatabase(), scratchFolder()];
  const [server, onPostgres] = await Promise.all([
    release.serve(),
    release.serve('--database-url', database),
  ]);
  const person = await launch(profile, launchOptions, server.url);
  await makeWhole(person);
  const peerId = await person.share();
  await keepOn(onPostgres, person, 'me', NOTEBOOK);
  await person.role('link', 'Servers').click();
  await person.button('Sign out').click();
  await person.button('Remove server').click();
  await keepOn(server, person, 'me', NOTEBOOK);
  await person.role('link', 'Settings').click();
  await person.button('Back up everything').click();
  for (const label of ['Passphrase, if you want one', 'The same again'])
    await person.page.getByLabel(label).fill(PASSWORD);
  const backup = await person.downloaded(() => person.button('Save the backup').click());
  await person.saved();
  await person.page.waitForFunction(() => navigator.serviceWorker.controller);
  await person.page.context().close();
  expect(release.run('backup', serverBackup, '--database-url', database).status).toBe(0);
  await Promise.all([server, onPostgres].map((each) => each.stop('SIGTERM')));
  return { profile, peerId, backup, database, serverBackup, data: server.data, port: server.port };
}

function copyOf(folder) {
  const copy = scratchFolder();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

for (const release of RELEASES) {
  test.describe(`what ${release.name} stored opens whole`, () => {
    // In one worker, so that the release is used once.
    test.describe.configure({ mode: 'default' });
    let postgres, made;
    test.beforeAll(async ({ launchOptions }) => {
      postgres = await startPostgres();
      made = await use(release, postgres, launchOptions);
    });
    test.afterAll(() => postgres.stop());

    test('a browser profile, which updates itself and stays the same device, signed in', async ({
      launchOptions,
    }) => {
      const server = await CURRENT.serve('--data', copyOf(made.data), '--port', made.port);
      const person = await launch(made.profile, launchOptions, `${server.url}#/notebooks`);
      await person.button('Update now').click({ timeout: 120_000 });
      await person.installed();
      await upToDate(person, NOTEBOOK);
      expect(await person.share()).toBe(made.peerId);
      await server.stop();
      await person.page.reload();
      await expectWhole(person);
      await person.page.context().close();
    });

    const STORES = {
      'a server folder': () => ['--data', copyOf(made.data)],
      'a PostgreSQL database': () => ['--database-url', made.database],
      'a server’s backup': () => ['--data', made.serverBackup],
    };
    for (const [name, flags] of Object.entries(STORES)) {
      test(name, async ({ visit }) => {
        const server = await CURRENT.serve(...flags());
        const person = await visit({ url: server.url });
        await addServer(person, server);
        await signIn(person, 'me');
        await upToDate(person, NOTEBOOK);
        await expectWhole(person);
        await server.stop();
      });
    }

    test('a sealed backup', async ({ visit }) => {
      const person = await visit();
      await person.importFiles({ 'backup.twinleaf': made.backup });
      await submit(person, { Passphrase: PASSWORD });
      await person.button('Open notebook').click();
      await expectWhole(person);
    });
  });
}
