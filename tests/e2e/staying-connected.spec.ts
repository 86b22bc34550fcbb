import { Device } from '../../src/app/core/identity/device';
import { keepOn, withoutWebRtc } from '../support/accounts';
import { countNetworking, countsOf, freeze } from '../support/tabs';
import { expect, test } from '../support/test';

async function addAbsentContacts({ page }, count) {
  const newId = async () => (await Device.from(await Device.generateKeys())).id;
  await page.evaluate(
    (ids) =>
      new Promise((resolve) => {
        indexedDB.open('twinleaf').onsuccess = ({ target: { result: db } }) => {
          const transaction = db.transaction('records', 'readwrite');
          for (const id of ids) {
            const value = { id, name: 'Away', colour: '#336699', removed: false, asked: null };
            transaction.objectStore('records').put({ table: 'contacts', key: id, value });
          }
          transaction.oncomplete = () => resolve(db.close());
        };
      }),
    await Promise.all(Array.from({ length: count }, newId)),
  );
}

test('absent contacts and a waiting link cost no connection', async ({ writer: owner, visit }) => {
  await owner.write('found');
  const link = await owner.share('Invite link');
  await owner.workOffline(true);
  const guest = await visit({ url: link, before: countNetworking });
  await guest.button('Join').click();
  await guest.button('Wait in the background').click();
  await guest.saved();
  await addAbsentContacts(guest, 100);
  await guest.page.reload();
  await expect.poll(async () => (await countsOf(guest)).offers).toBeGreaterThan(200);
  // PeerJS makes one as it loads, to see what the browser can do.
  expect(await countsOf(guest)).toMatchObject({ connections: 1, sockets: 1 });

  await owner.workOffline(false);
  await owner.button('Allow editing').click();
  await guest.page.getByRole('main').getByRole('link', { name: 'Field notes' }).click();
  await guest.sees('<p>found</p>');
});

test('a tab takes over from a frozen one, can be reached, and keeps the lead after the thaw', async ({
  visit,
}) => {
  const [first, peer] = [await visit({ before: countNetworking }), await visit()];
  await first.createNotebook();
  await peer.join(first);
  const second = await visit({ url: first.page.url(), beside: first, before: countNetworking });
  await second.write('1');
  await peer.sees('<p>1</p>');
  await first.sees('<p>1</p>');
  await first.saved();
  const thaw = await freeze(first);
  await second.write('2');
  await peer.sees('<p>12</p>');
  const newcomer = await visit();
  await newcomer.join(second);

  await thaw();
  await first.sees('<p>12</p>');
  await first.write('3');
  await newcomer.sees('<p>123</p>');
  expect([await countsOf(first), await countsOf(second)]).toMatchObject([
    { open: 0 },
    { open: 1, sockets: 1 },
  ]);
  await first.button('Share').click();
  await expect(first.role('list', 'Members').getByText(/Direct · \d+ ms/)).toHaveCount(2);
  await first.press('Escape');
  await second.page.close();
  await first.write('4');
  await peer.sees('<p>1234</p>');
});

test('a tab takes over the sync with a server from a frozen one', async ({ server, visit }) => {
  const first = await visit({ before: withoutWebRtc });
  await first.createNotebook();
  const url = first.page.url();
  await keepOn(server, first, 'frozen');
  const second = await visit({ url, beside: first, before: countNetworking });
  await expect(second.content).toBeVisible();
  await first.saved();
  const thaw = await freeze(first);
  await second.write('kept');
  await expect.poll(async () => (await countsOf(second)).open).toBeGreaterThan(0);
  await expect(second.page.getByText('also on 1 other')).toBeVisible();
  await second.role('link', 'Servers').click();
  await expect(second.page.getByText('Up to date')).toBeVisible();
  await thaw();
  await first.sees('<p>kept</p>');
});
