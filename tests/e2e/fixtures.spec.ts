import { cpSync, readFileSync } from 'node:fs';
import { addServer, PASSWORD, signIn, submit } from '../support/accounts';
import { scratchFolder, startTwinleaf } from '../support/servers';
import { expect, test } from '../support/test';
import { expectWhole } from '../support/whole-notebook';

// Each fixture holds the same notebook, as the first app with that version wrote it. Database 4 has more pages.

const fixture = (name) => new URL(`../fixtures/${name}`, import.meta.url);

async function openDatabase(visit, server, name) {
  const person = await visit({ url: `${server.url}healthz` });
  await person.page.evaluate(
    ({ version, stores }) =>
      new Promise((resolve) => {
        const decoded = ({ blob, buffer, raw, bytes, ...rest }) =>
          buffer
            ? Uint8Array.fromBase64(buffer).buffer
            : blob
              ? new Blob([Uint8Array.fromBase64(blob)])
              : raw
                ? Uint8Array.fromBase64(raw)
                : { ...rest, ...(bytes && { bytes: Uint8Array.fromBase64(bytes) }) };
        const request = indexedDB.open('twinleaf', version);
        request.onsuccess = () => resolve(request.result.close());
        request.onupgradeneeded = () => {
          for (const { name, keyPath, autoIncrement, indexes, rows } of stores) {
            const store = request.result.createObjectStore(name, { keyPath, autoIncrement });
            for (const index of indexes) store.createIndex(index, index);
            for (const { key, value } of rows) store.put(decoded(value), keyPath ? undefined : key);
          }
        };
      }),
    JSON.parse(readFileSync(fixture(name))),
  );
  await person.page.goto(`${server.url}#/notebooks`);
  await person.role('link', 'Sample notebook').click();
  return person;
}

test('database 3 opens whole', async ({ visit, server }) => {
  await expectWhole(await openDatabase(visit, server, 'database-3.json'));
});

test('database 4 opens whole', async ({ visit, server }) => {
  const person = await openDatabase(visit, server, 'database-4.json');
  await expect(person.page.getByRole('alert')).toContainText('“Returned” is back');
  await expect(person.role('region', 'Not sent')).toContainText('not sent yet');
  await person.openPage('Returned');
  await expect(person.content).toContainText('seen and unseen');
  await expect(person.content.getByText('gone.txt')).toHaveAttribute('data-absent', 'deleted');
  await person.openPage('Replaced');
  await person.button('History').click();
  await person
    .role('list', 'Versions of this page')
    .getByRole('button', { name: /large deletion/ })
    .click();
  await expect(person.role('group', 'Preview')).toContainText('words that were replaced');
  await person.press('Escape');
  await expectWhole(person);
});

test('notebook file 1 opens whole', async ({ visit }) => {
  const person = await visit();
  await person.openImported({ 'notebook.json': readFileSync(fixture('notebook-1.json')) });
  await expectWhole(person);
});

test('sealed backup 1 opens whole', async ({ visit }) => {
  const person = await visit();
  await person.importFiles({ 'backup.twinleaf': readFileSync(fixture('backup-1.twinleaf')) });
  await submit(person, { Passphrase: PASSWORD });
  await person.button('Open notebook').click();
  await expectWhole(person);
});

test('server data 1 opens whole', async ({ visit }) => {
  const data = scratchFolder();
  cpSync(fixture('server-1'), data, { recursive: true });
  const server = await startTwinleaf('--data', data);
  const person = await visit({ url: server.url });
  await addServer(person, server);
  await signIn(person, 'fixture');
  await person.role('link', 'Sample notebook').click();
  await expectWhole(person);
  await server.stop();
});
