import { Artist } from '../support/artist';
import { expectAccessible } from '../support/axe';
import { PICTURE } from '../support/files';
import { startTwinleaf } from '../support/servers';
import { expect, test } from '../support/test';

async function linkFrom(owner, choose) {
  await owner.button('Share').click();
  const before = await owner.field('Invite link').inputValue();
  await choose();
  await expect
    .poll(async () => ![before, ''].includes(await owner.field('Invite link').inputValue()))
    .toBe(true);
  const link = await owner.field('Invite link').inputValue();
  await owner.press('Escape');
  return link;
}

test('four browsers heal by themselves: no owner, no signalling, a killed tab, a closed networking tab', async ({
  visit,
}) => {
  test.slow();
  let server = await startTwinleaf();
  const [owner, a, b, c] = await Promise.all([0, 1, 2, 3].map(() => visit({ url: server.url })));
  await owner.createNotebook();
  for (const member of [a, b, c]) await member.join(owner);
  await owner.write('1');
  await expect(owner.page.getByText('also on 3 other devices')).toBeVisible();
  const all = (text, ...people) => Promise.all(people.map((person) => person.sees(`<p>${text}</p>`)));

  await owner.page.close();
  await a.write('2');
  await all('12', a, b, c);

  // Opened first, since without a service worker its code comes from the server.
  await a.button('Connection').click();
  await expect(a.role('switch', 'Work offline')).toBeVisible();
  await server.stop();
  await b.write('3');
  await expect(a.page.locator('.prose')).toHaveText('123');
  await expect(a.page.getByText('signalling server cannot be reached')).toBeVisible();
  await a.press('Escape');
  server = await startTwinleaf('--port', server.port);

  await c.saved();
  const crashed = c.page.waitForEvent('crash');
  (await c.page.context().newCDPSession(c.page)).send('Page.crash').catch(() => undefined);
  await crashed;
  await a.write('4');
  const c2 = await visit({ url: a.page.url(), beside: c });
  await all('1234', b, c2);

  const b2 = await visit({ url: a.page.url(), beside: b });
  await all('1234', b2);
  await b.page.close();
  await b2.write('5');
  const owner2 = await visit({ url: a.page.url(), beside: owner });
  await all('12345', owner2, a, b2, c2);
  await expect(b2.page.getByText('also on 3 other devices')).toBeVisible();
  await server.stop();
});

test('a link lets a viewer in once the inviter is back; roles change, and removal is told', async ({
  writer,
  visit,
}) => {
  await writer.write('text');
  const link = await linkFrom(writer, async () => {
    await writer.role('combobox', 'Role').selectOption('Viewer');
    await expect(writer.field('Invite link')).not.toHaveValue('');
    await writer.role('checkbox', /without asking/).check();
    await expect(writer.role('img', 'QR code of the link')).toBeVisible();
  });
  await writer.workOffline(true);
  const guest = await visit({ url: link });
  await guest.field('Appear as').fill('Guest');
  await guest.button('Join').click();
  await guest.button('Wait in the background').click();
  await guest.saved();
  await guest.page.reload();
  await writer.workOffline(false);
  await guest.page.getByRole('main').getByRole('link', { name: 'Field notes' }).click();
  await guest.sees('<p>text</p>');
  await expect(guest.role('toolbar', 'Formatting')).toHaveCount(0);

  const change = async (command) => {
    await writer.button('Change Guest').click();
    await writer.role('menuitem', command).click();
  };
  await writer.button('Share').click();
  await expect(writer.role('list', 'Members')).toContainText(/Direct · \d+ ms/);
  await change('Editor');
  await expect(guest.role('toolbar', 'Formatting')).toBeVisible();
  await guest.write('!');
  await expect(writer.page.locator('.prose')).toHaveText('text!');
  await change('Remove from notebook');
  await expect(guest.page.getByText('You have been removed')).toBeVisible();
  await guest.sees('<p>text!</p>');
  await guest.askToJoin(link);
  await expect(guest.page.getByRole('alert')).toContainText('has been used');
});

test('pairing moves all notebooks, with their attachments, to another origin', async ({ writer, visit }) => {
  await writer.write('');
  await writer.paste({}, { 'leaf.png': PICTURE.toString('base64') });
  await expect(writer.role('img', 'leaf')).toBeVisible();
  const elsewhere = await startTwinleaf();
  const phone = await visit({ url: elsewhere.url });
  await writer.role('link', 'Contacts').click();
  await writer.button('Pair a device').click();
  await phone.button('Join notebook').click();
  await phone.field('Peer ID or invite link').fill(await writer.field('Pairing link').inputValue());
  await expectAccessible(writer);
  await phone.button('Pair my devices').click();
  await writer.button('Done').click();
  await phone.page.getByRole('main').getByRole('link', { name: 'Field notes' }).click();
  await expect(phone.role('img', 'leaf')).toHaveJSProperty('naturalWidth', 192);

  await phone.saved();
  await phone.page.reload();
  await phone.createNotebook('Made later');
  await phone.write('on the phone');
  await writer.role('link', 'Made later').click();
  await writer.sees('<p>on the phone</p>');
  await elsewhere.stop();
});

test('a contact is added, verified, renamed, invited and blocked', async ({ writer, visit }) => {
  const id = await writer.share();
  const other = await visit();
  await other.role('link', 'Contacts').click();
  await other.field('Add someone by peer ID').fill(id);
  await other.button('Add').click();
  await writer.button('Accept').click();
  await writer.role('link', 'Contacts').click();
  const row = (person) => person.page.getByRole('main').getByRole('listitem');
  const choose = async (person, command) => {
    await person.button(/^Actions for/).click();
    await person.role('menuitem', command).click();
  };
  for (const person of [writer, other]) {
    await expect(row(person)).toContainText('Connected');
    await choose(person, 'Verify');
  }
  await expect(writer.role('status', 'Verification code')).toHaveText(
    await other.role('status', 'Verification code').innerText(),
  );
  for (const person of [writer, other]) await person.button('They are the same').click();
  await choose(writer, 'Rename');
  await writer.field('Name').fill('Neighbour');
  await writer.press('Enter');
  await choose(writer, 'Invite to “Field notes”');
  await other.button('Accept').click();
  await expect(row(writer)).toHaveText(/Neighbour\s*Field notes/);
  await expect(other.role('link', 'Field notes')).toBeVisible();
  await expectAccessible(writer);
  await choose(writer, 'Block');
  await expect(row(other)).toContainText('Seen just now');
});

test('comments follow their text, and one person follows another’s view', async ({ writer, visit }) => {
  await writer.pasteText(`alpha beta gamma\n${'line\n'.repeat(80)}the end`);
  await writer.role('link', 'Settings').click();
  await writer.field('Your name').fill('Writer');
  await writer.role('link', 'Field notes').click();
  const peer = await visit();
  await peer.join(writer);
  await writer.place('beta', true);
  await writer.button('Add a comment').click();
  await writer.field('Comment').fill('Why <b>this</b>?');
  await writer.press('Enter');
  const marked = peer.page.locator('.commented');
  await expect(marked).toHaveText('beta');
  await writer.place('alpha be');
  await writer.type('-');
  await writer.place('alpha');
  await writer.press('Enter', 'Control+Alt+1');
  await expect(peer.page.locator('h1 .commented')).toHaveText('be-ta');
  await marked.click();
  await expect(peer.role('complementary', 'Comments')).toContainText(/Writer.*Why <b>this<\/b>\?/);
  await peer.field('Reply').fill('Because');
  await peer.press('Enter');
  await expect(writer.role('complementary', 'Comments')).toContainText('Because');
  await expectAccessible(writer);
  await writer.button('Resolve').click();
  await expect(marked).toHaveCount(0);

  await peer.button('Follow Writer').click();
  await writer.content.getByText('the end').evaluate((line) => line.scrollIntoView({ block: 'center' }));
  await expect(peer.content.getByText('the end')).toBeInViewport();
  await writer.button('New canvas').click();
  const artist = await Artist.for(writer);
  await artist.canvas.hover();
  await writer.page.mouse.wheel(3000, 3000);
  await artist.writeAt(200, 200, 'far away');
  await expect(peer.field('Text box')).toBeInViewport();
});

test('a device that registers the owner’s ID without the key gets nothing', async ({ writer, visit }) => {
  const id = await writer.share();
  await writer.workOffline(true);
  const impostor = await visit();
  await impostor.page.evaluate(
    (id) => {
      window.WebSocket = class extends WebSocket {
        constructor(url) {
          super(url.replace(/id=[^&]+/, `id=twinleaf-${id}`));
        }
      };
    },
    id.toLowerCase().replaceAll('-', ''),
  );
  await impostor.createNotebook();
  await impostor.share();
  const guest = await visit();
  await guest.askToJoin(id);
  await expect(guest.page.getByRole('alert')).toContainText('could not prove that it owns this peer ID');
  await expect(impostor.button('Decline')).toHaveCount(0);
});
