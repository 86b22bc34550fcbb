import { angularSite, publishNextBuild } from '../support/builds';
import { startStaticHost } from '../support/servers';
import { expect, test } from '../support/test';

const status = (person) => person.role('status', 'Offline use');
const cacheNames = ({ page }) => page.evaluate(() => caches.keys());
const comeOnline = ({ page }) => page.evaluate(() => window.dispatchEvent(new Event('online')));
const fromWorker = ({ headers }) =>
  headers['service-worker'] === 'script' || !!headers.referer?.endsWith('service-worker.js');

test('writing works offline after 20 requests, and the app says when the rest is there too', async ({
  visit,
}) => {
  const host = await startStaticHost('/');
  let allowed = 20;
  host.refuses = (_name, request) => fromWorker(request) && allowed-- <= 0;
  const writer = await visit({ url: host.url, serviceWorkers: 'allow' });
  await expect(status(writer)).toHaveText(/Writing works offline.*the rest waits/);

  host.refuses = () => true;
  await writer.page.reload();
  await writer.createNotebook();
  await writer.pasteText('**early** words');
  await writer.button('New canvas').click();
  await expect(writer.role('region', 'Canvas')).toBeVisible();
  await writer.saved();
  await writer.page.reload();
  await writer.role('button', 'Search').click();
  await writer.type('early\n');
  await writer.sees('<p><strong>early</strong> words</p>');
  await expect(status(writer)).toHaveText(/Writing works offline/);

  // One file is wrong, as on a host half-way through an upload.
  host.replaced.set('katex.css', 'not this');
  host.refuses = () => false;
  await comeOnline(writer);
  await writer.role('link', 'Settings').click();
  await expect(writer.page.getByText(/99% of its files.*will be fetched/)).toBeVisible();
  host.replaced.clear();
  await comeOnline(writer);
  await writer.installed();
  host.stop();
  const fetched = (name) => writer.page.evaluate(async (name) => (await fetch(name)).text(), name);
  expect(await fetched('katex.css')).toContain('.katex');
  expect(await fetched('pdf/cmaps/UniJIS-UTF16-H.bcmap')).not.toBe('');
});

test('at the root of a host, its other pages, files and caches are left alone', async ({ visit }) => {
  const others = ['blog/', 'blog/index.html', 'about.html', 'icons/'];
  const host = await startStaticHost('/', new Map(others.map((name) => [name, `<h1>${name}</h1>`])));
  const writer = await visit({
    url: host.url,
    serviceWorkers: 'allow',
    before: () => void caches.open('ngsw:/blog/:db'),
  });
  await expect(status(writer)).toHaveText(/Writing works|Ready/);
  const { page } = writer;
  for (const name of others) {
    expect((await page.goto(host.url + name)).fromServiceWorker()).toBe(false);
    await expect(page.getByRole('heading')).toHaveText(name);
  }
  for (const name of ['config.json', 'blog/main-ABCD1234.js']) {
    const response = page.waitForResponse(host.url + name);
    await page.evaluate((url) => void fetch(url), host.url + name);
    expect((await response).fromServiceWorker()).toBe(false);
  }
  host.stop();
  for (const name of ['index.html', '?utm_source=x']) {
    await page.goto(host.url + name);
    await expect(writer.button('New notebook')).toBeVisible();
  }
  expect(await cacheNames(writer)).toContain('ngsw:/blog/:db');
});

test('a half-fetched update changes nothing, and a whole one spares the tabs still open', async ({
  visit,
}) => {
  const host = await startStaticHost('/notes/');
  const writer = await visit({ url: host.url, serviceWorkers: 'allow' });
  await writer.createNotebook();
  await writer.write('kept');
  await writer.saved();
  await writer.installed();

  // A script that only the first build has.
  await writer.page.evaluate(async () => {
    const [name] = await caches.keys();
    await (await caches.open(name)).put('chunk-EARLIER1.js', new Response('earlier'));
  });
  publishNextBuild(host);
  host.refuses = (name) => name === 'katex.css';
  await writer.page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    while (installing && installing.state !== 'redundant')
      await new Promise((resolve) => (installing.onstatechange = resolve));
  });
  host.refuses = () => true;
  const second = await visit({ url: host.url, beside: writer });
  await second.sees('<p>kept</p>');
  await second.installed();
  await expect(second.page.locator('body[data-next]')).toHaveCount(0);
  await expect(writer.button('Update now')).toHaveCount(0);

  const asked = new Set();
  // The first look after the network's return fails too, and the app looks again by itself.
  let looked = false;
  host.refuses = (name) => ((looked ||= name === 'service-worker.js'), true);
  await comeOnline(writer);
  await expect.poll(() => looked).toBe(true);
  host.refuses = (name) => !asked.add(name);
  await expect(second.button('Update now')).toBeVisible();
  expect([...asked].sort()).toEqual(['katex.css', 'service-worker.js']);
  host.stop();
  await writer.button('Update now').click();
  await expect(writer.page.locator('body[data-next]')).toBeAttached();
  await writer.installed();
  await expect(writer.button('Update now')).toHaveCount(0);
  expect(await second.page.evaluate(async () => (await fetch('chunk-EARLIER1.js')).text())).toBe('earlier');

  await second.page.close();
  await expect.poll(async () => (await comeOnline(writer), cacheNames(writer))).toHaveLength(1);
  await writer.page.reload();
  await writer.sees('<p>kept</p>');
});

test('a browser that has Angular’s worker is offered this build, and moves to its worker', async ({
  visit,
}) => {
  const host = await startStaticHost('/', angularSite());
  const writer = await visit({ url: host.url, serviceWorkers: 'allow' });
  const { page } = writer;
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.reload();
  host.replaced.clear();
  await page.evaluate(() => navigator.serviceWorker.controller.postMessage({ action: 'CHECK_FOR_UPDATES' }));
  await expect(page.locator('body')).toContainText('VERSION_READY', { timeout: 60_000 });

  await page.reload();
  await writer.installed();
  await expect(writer.button('Update now')).toHaveCount(0);
  host.stop();
  await page.reload();
  await writer.createNotebook();
  await expect.poll(() => cacheNames(writer)).toEqual([expect.stringMatching(/^twinleaf:/)]);
});
