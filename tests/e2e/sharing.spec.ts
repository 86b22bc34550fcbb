import * as Y from 'yjs';
import { startTwinleaf } from '../support/servers';
import { expect, test } from '../support/test';
import { frame, heardBy, sendAndBeDropped, wireTap } from '../support/wire-tap';

function documentOf({ page }) {
  const [notebook, document] = page.url().split('/').slice(-2);
  return { notebook, branch: 'main', document };
}

test('two people join, type at once, part, edit apart and rejoin @journey', async ({
  writer: owner,
  visit,
}) => {
  await owner.field('Page title').fill('Together');
  await owner.write('one\ntwo');
  await owner.addPage('Elsewhere');
  await owner.write('made before joining');
  await owner.openPage('Together');
  const guest = await visit();
  await guest.askToJoin(` ${(await owner.share()).toLowerCase().replaceAll('-', ' ')} `);
  await owner.button('Allow editing').click();
  await guest.sees('<p>one</p><p>two</p>');

  await owner.place('one');
  await guest.place('one');
  await Promise.all([owner.type(' aaaaaaaaaa'), guest.type(' bbbbbbbbbb')]);
  await expect.poll(owner.html).toMatch(/^<p>one( a{10} b{10}| b{10} a{10})<\/p>/);
  const first = /^<p>.*?<\/p>/.exec(await owner.html())[0];
  await guest.sees(`${first}<p>two</p>`);

  await guest.place('two', true);
  await expect(owner.page.locator('.peer-selection')).toHaveText('two');
  await expect(owner.page.locator('.peer-caret')).toHaveAttribute('data-name', /\w+ \w+/);

  await guest.workOffline(true);
  await expect(owner.page.locator('.peer-caret')).toHaveCount(0);
  await owner.place('two');
  await owner.press('Control+Alt+2');
  await guest.write(' apart');
  await guest.addPage('From the guest');
  await guest.saved();
  await guest.page.reload();
  await guest.openPage('Elsewhere');
  await guest.sees('<p>made before joining</p>');
  await owner.sees(`${first}<h2>two</h2>`);

  await guest.workOffline(false);
  await expect(owner.item('Elsewhere').getByRole('img')).toBeVisible();
  await expect(owner.item('From the guest')).toBeVisible();
  await owner.sees(`${first}<h2>two apart</h2>`);

  await owner.saved();
  await owner.page.reload();
  await owner.write('!');
  await guest.openPage('Together');
  await guest.sees(`${first}<h2>two apart!</h2>`);
  await guest.role('link', 'Contacts').click();
  await expect(guest.page.getByRole('main').getByRole('listitem')).toHaveText(/Field notes\s*Connected/);
});

test('a viewer joins by link, cannot type, and has a forged change refused', async ({
  writer: owner,
  visit,
}) => {
  await owner.write('original');
  const viewer = await visit({ url: await owner.share('Invite link'), before: wireTap });
  await viewer.button('Join').click();
  await owner.button('Allow viewing').click();
  await viewer.sees('<p>original</p>');
  await expect(viewer.content).toHaveAttribute('contenteditable', 'false');
  await expect(viewer.button('New page')).toHaveCount(0);

  const forgery = new Y.Doc();
  forgery.getText('text').insert(0, 'FORGED');
  const change = frame(
    { type: 'change', document: documentOf(owner), id: 'x' },
    Y.encodeStateAsUpdate(forgery),
  );
  await sendAndBeDropped(viewer, [change]);
  await owner.write(' still');
  for (const each of [viewer, owner]) await each.sees('<p>original still</p>');
});

test('a malformed or oversized message closes the link and changes nothing', async ({
  writer: owner,
  visit,
}) => {
  await owner.write('intact');
  const guest = await visit({ before: wireTap });
  await guest.join(owner);
  const bad = [
    frame({ type: 'change', document: documentOf(owner), id: 'x' }, [9, 9, 9]),
    Array(20_000).fill(0),
  ];
  for (const [index, message] of bad.entries()) {
    await sendAndBeDropped(guest, [message]);
    await owner.write('.');
    await guest.sees(`<p>intact${'.'.repeat(index + 1)}</p>`);
  }
  await owner.sees('<p>intact..</p>');
});

test('a stranger gets no data, whether it waits, asks for a page or is declined', async ({
  writer: owner,
  visit,
}) => {
  await owner.field('Page title').fill('secret title');
  const stranger = await visit({ before: wireTap });
  await stranger.askToJoin(await owner.share());
  await expect(owner.button('Decline')).toBeVisible();
  await owner.write('secret text');
  const document = documentOf(owner);
  await sendAndBeDropped(stranger, [
    frame({ type: 'open', notebook: document.notebook, grants: [], reply: false }),
    frame({ type: 'want', document }, [0]),
  ]);
  await expect.poll(async () => (await heardBy(stranger)).match(/"proof"/g).length).toBe(2);
  await owner.button('Decline').click();
  await expect(stranger.page.getByRole('alert')).toHaveText('They declined your request.');
  const types = new Set((await heardBy(stranger)).match(/(?<="type":")\w+/g));
  expect([...types].filter((type) => !/p[io]ng/.test(type))).toEqual(['hello', 'proof', 'refusal']);
  expect(await heardBy(stranger)).not.toMatch(new RegExp(`secret|Field notes|${document.notebook}`));
});

test('a typo, an absent peer and a dead signalling server each get their own message', async ({ visit }) => {
  const server = await startTwinleaf();
  const absent = await visit({ url: server.url });
  await absent.role('link', 'Contacts').click();
  const id = await absent.field('Your peer ID').inputValue();
  const guest = await visit({ url: server.url });
  const alert = guest.page.getByRole('alert');
  await guest.askToJoin((id[0] === 'A' ? 'B' : 'A') + id.slice(1));
  await expect(alert).toContainText('has a typo');
  await guest.field('Peer ID or invite link').fill(id);
  await guest.button('Join').click();
  await expect(alert).toContainText('Nobody with this peer ID is online');
  await server.stop();
  await guest.button('Join').click();
  await expect(alert).toContainText('signalling server cannot be reached');
});
