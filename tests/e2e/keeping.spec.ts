import { readFile } from 'node:fs/promises';
import { publishNextBuild } from '../support/builds';
import { startStaticHost } from '../support/servers';
import { expect, test } from '../support/test';

/** Makes the log refuse writes while `window.diskFull` is set. */
function fallibleDisk() {
  const { add } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.add = function (...args) {
    if (window.diskFull) throw new DOMException('No room', 'QuotaExceededError');
    return add.apply(this, args);
  };
}
const setDiskFull = ({ page }, full) => page.evaluate((full) => (window.diskFull = full), full);

test('on a static host under a sub-path, a deep link reloads with the host gone @journey', async ({
  visit,
}) => {
  const host = await startStaticHost('/some/folder/');
  const writer = await visit({ url: host.url, serviceWorkers: 'allow' });
  await writer.createNotebook();
  await writer.write('before');
  await writer.saved();
  await writer.installed();
  host.stop();
  await writer.page.context().setOffline(true);
  await writer.page.reload();
  await writer.write(', offline');
  await writer.saved();
  await writer.page.reload();
  await writer.sees('<p>before, offline</p>');
  await writer.role('link', 'Settings').click();
  await expect(writer.page.getByText(/Twinleaf uses [\d.]+ [KM]B/)).toBeVisible();
});

test('a failing write shows a warning, offers the text, and recovers', async ({ visit }) => {
  const writer = await visit({ before: fallibleDisk });
  await writer.createNotebook();
  await writer.saved();
  await setDiskFull(writer, true);
  await writer.write('precious words');
  await expect(writer.page.getByRole('alert')).toContainText('storage is full');
  await expect(writer.role('status', 'Save status')).toHaveText('Cannot save');
  await writer.field('Page title').fill('Diary');
  await expect(writer.page.getByRole('alert')).toContainText('changes to “Diary” are not on disk');
  const [download] = await Promise.all([
    writer.page.waitForEvent('download'),
    writer.button('Download them').click(),
  ]);
  expect(await readFile(await download.path(), 'utf8')).toContain('precious words');

  await setDiskFull(writer, false);
  await writer.saved();
  await expect(writer.page.getByRole('alert')).toHaveCount(0);
  await writer.page.reload();
  await writer.sees('<p>precious words</p>');
});

test('an update is offered, and waits for pending writes', async ({ visit }) => {
  const host = await startStaticHost('/');
  const writer = await visit({ url: host.url, serviceWorkers: 'allow', before: fallibleDisk });
  await writer.createNotebook();
  await writer.installed();

  publishNextBuild(host);
  await writer.page.evaluate(() => window.dispatchEvent(new Event('online')));

  await setDiskFull(writer, true);
  await writer.write('typed last');
  await writer.button('Update now').click();
  await expect(writer.button('Saving first…')).toBeVisible();
  await setDiskFull(writer, false);
  await expect(writer.page.locator('body[data-next]')).toBeAttached();
  await writer.sees('<p>typed last</p>');
  host.stop();
});

test('without IndexedDB it says what to do', async ({ visit }) => {
  const { page } = await visit({
    before: () => Object.defineProperty(window, 'indexedDB', { value: undefined }),
  });
  await expect(page.getByRole('main')).toContainText(/cannot store notes.*Allow this site to store data/);
});

test('on an insecure origin it says what to do', async ({ visit, server }) => {
  const { page } = await visit();
  await page.route('http://notes.test/**', async (route) =>
    route.fulfill({
      response: await route.fetch({ url: route.request().url().replace('http://notes.test/', server.url) }),
    }),
  );
  await page.goto('http://notes.test/');
  await expect(page.getByRole('main')).toContainText(/needs a secure address.*https/);
  await page.unrouteAll({ behavior: 'wait' });
});
