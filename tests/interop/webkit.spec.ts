import { PASSWORD, signIn, addServer, upToDate, withoutWebRtc } from '../support/accounts';
import { PICTURE } from '../support/files';
import { startStaticHost } from '../support/servers';
import { expect } from '../support/test';
import { test } from './webkit';

test('in WebKit, notes, ink, an import and search work, and outlast a reload with the host gone', async ({
  kit,
}) => {
  const host = await startStaticHost('/');
  await kit.goto(host.url);
  // At once, while the service worker is still fetching.
  await kit.press('Open a sample notebook');
  await kit.sees('Page content').toContain('This is a block page');
  await kit.shows(/can delete your notes after seven days/);
  await kit.press('New page');
  await kit.sees('Page title', (title) => title.value).toBe('');
  await kit.focus('Page content');
  await kit.type('# a findable heading');
  await kit.press('New canvas');
  await kit.press('Pen');
  await kit.drag([500, 400], [650, 480], [800, 450]);
  await kit.saved();
  await kit.sees('Offline use').toBe('Ready to work offline');

  host.stop();
  await kit.reload();
  const hasInk = (region) => {
    const canvas = region.querySelector('canvas.ink');
    return canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
  };
  await kit.sees('Canvas', hasInk).toBe(true);
  await kit.importFile('Beans.md', 'Sown in **May**.\n');
  await kit.press('Open notebook');
  await kit.sees('Page content', (root) => root.querySelector('strong').textContent).toBe('May');
  await kit.click('//button[contains(@class, "search")]');
  await kit.type('findab\n');
  await kit.sees('Page content', (root) => root.querySelector('h1').textContent).toBe('a findable heading');
});

test('in WebKit, text goes on being saved after a pasted file, whether that is stored or refused', async ({
  kit,
  server,
}) => {
  await kit.goto(server.url);
  await kit.createNotebook();
  await kit.type('before ');
  await kit.pasteFile('leaf.png', PICTURE);
  const outcome = () =>
    document.querySelector('img[alt=leaf]')?.naturalWidth === 192 ||
    /“leaf\.png”/.test(document.body.innerText);
  await expect.poll(() => kit.run(outcome)).toBe(true);
  await kit.type(' after');
  await kit.saved();
  await kit.reload();
  await kit.sees('Page content').toMatch(/before.*after/);
});

test('WebKit signs up, stays signed in, and syncs with Chromium through a server', async ({
  kit,
  server,
  visit,
}) => {
  await kit.goto(server.url);
  await kit.createNotebook();
  await kit.type('one');
  await kit.press('Servers');
  await kit.focus('Server address');
  await kit.run(() => document.activeElement.select());
  await kit.type(`${server.url}\n`);
  await kit.press('Sign up');
  await kit.focus('Account name');
  await kit.type('webkit');
  await kit.focus('New password');
  await kit.type(`${PASSWORD}\n`);
  await kit.press('I have kept it');
  await kit.focus('Field notes');
  await kit.shows(/Up to date/);
  await kit.saved();
  await kit.reload();
  await kit.shows(/Up to date/);
  await kit.press('Field notes');
  await kit.focus('Page content');
  await kit.type(' two');

  const other = await visit({ before: withoutWebRtc });
  await addServer(other, server);
  await signIn(other, 'webkit');
  await upToDate(other);
  await other.sees('<p>one two</p>');
  await other.write(' three');
  await kit.sees('Page content').toContain('one two three');
  await kit.saved();
  await kit.reload();
  await kit.sees('Page content').toContain('one two three');
});
