import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { addServer, keepOn, PASSWORD, signIn, submit, upToDate, withoutWebRtc } from '../support/accounts';
import { expectAccessible } from '../support/axe';
import { deleteForever, openBySearch, openFiles, restoreBeforeDeletion } from '../support/mishaps';
import { scratchFolder, startTwinleaf } from '../support/servers';
import { expect, test } from '../support/test';

const file = (name, size) => ({ [name]: randomBytes(size).toString('base64') });
const counted = ({ page }) => page.getByText('also on 1 other device');

/** A second device of the same account, which only the server connects to the first. */
async function secondDevice(visit, server) {
  const person = await visit({ url: server.url, before: withoutWebRtc });
  await addServer(person, server);
  await signIn(person, 'me');
  await upToDate(person);
  return person;
}

test('text that was typed before the tab closed, and replaced at the next start, is in History @journey', async ({
  writer,
  visit,
}) => {
  await writer.write('what was written yesterday');
  await writer.saved();
  const url = writer.page.url();
  await writer.page.close();
  const again = await visit({ url, beside: writer });
  await again.sees('<p>what was written yesterday</p>');
  await again.place('what was written yesterday', true);
  await again.type('x');
  await restoreBeforeDeletion(again);
  await again.sees('<p>what was written yesterday</p>');
});

test('a deleted comment shows in the version before it', async ({ writer }) => {
  await writer.write('alpha beta');
  await writer.place('beta', true);
  await writer.button('Add a comment').click();
  await writer.field('Comment').fill('the code is 4471');
  await writer.press('Enter');
  await writer.button('Delete comment').click();
  await writer.button('History').click();
  await writer.button(/Before a large deletion/).click();
  await expect(writer.role('group', 'Preview')).toContainText('the code is 4471');
  await expectAccessible(writer);
});

test('what is typed for a field that is still loading goes into it, and not over the selected words', async ({
  writer,
}) => {
  await writer.write('alpha beta');
  await writer.place('beta', true);
  await expect(writer.button('Add a comment')).toBeVisible();
  let load;
  const typed = new Promise((resolve) => (load = resolve));
  await writer.page.route('**/*.js', (route) => typed.then(() => route.continue()));
  await writer.button('Add a comment').click();
  await writer.type('Why?!');
  await writer.press('Backspace');
  load();
  await expect(writer.field('Comment')).toHaveValue('Why?');
  await writer.sees('<p>alpha beta</p>');
});

test('a page that was deleted forever is restored from the commit that deleted it, and from one that left it alone', async ({
  writer,
}) => {
  const commit = async (message) => {
    await writer.field('Commit message').fill(message);
    await writer.button('Commit').click();
    await expect(writer.role('list', 'Commits')).toContainText(message);
  };
  await writer.addPage('Gone');
  await writer.write('worth keeping');
  await writer.button('History').click();
  await commit('Written');
  await commit('Left alone');
  for (const [message, row] of [
    ['Tidied', 'Gone deleted'],
    ['Left alone', 'Gone deleted since'],
  ]) {
    await deleteForever(writer, 'Gone');
    await commit(message === 'Tidied' ? message : 'Again');
    await writer.role('list', 'Commits').getByRole('button', { name: message }).click();
    await writer.button(row).click();
    await expect(writer.role('group', 'Preview')).toContainText('worth keeping');
    await writer.role('combobox', 'What to restore').selectOption('page');
    await writer.button('Restore').click();
    await writer.openPage('Gone');
    await writer.sees('<p>worth keeping</p>');
  }
});

test('a page that was deleted forever is still in the notebook’s versions, until they are pruned', async ({
  writer,
}) => {
  await writer.addPage('Doomed');
  await writer.write('a first thought, thrown away');
  await writer.place('a first thought, thrown away', true);
  await writer.type('x');
  await deleteForever(writer, 'Doomed');
  await writer.button('History').click();
  await writer.page.getByText('The whole notebook', { exact: true }).click();
  await writer
    .role('list', 'Versions of the notebook')
    .getByRole('button', { name: /large deletion/ })
    .click();
  await writer
    .role('group', 'Changes')
    .getByRole('button', { name: /Doomed/ })
    .click();
  await writer.button('Restore').click();
  await writer.openPage('Doomed');
  await writer.sees('<p>a first thought, thrown away</p>');
});

test('a page that was deleted forever comes back with offline writing, through a server, and both are told', async ({
  visit,
}) => {
  const server = await startTwinleaf();
  const a = await visit({ url: server.url, before: withoutWebRtc });
  await a.createNotebook();
  await a.addPage('Recipes');
  await a.write('flour');
  await keepOn(server, a, 'me');
  const b = await secondDevice(visit, server);
  await b.openPage('Recipes');
  await b.workOffline(true);
  await b.write(' and saffron');
  await b.saved();
  await deleteForever(a, 'Recipes');
  await expect(counted(a)).toBeVisible();
  await b.workOffline(false);
  await expect(a.page.getByRole('alert')).toContainText('“Recipes” is back. You deleted it forever');
  await expect(b.page.getByRole('alert')).toContainText(/“Recipes” is back\. .* deleted it forever/);
  await expectAccessible(a);
  await openBySearch(a, 'saffron', 'Recipes');
  for (const person of [a, b]) await person.sees('<p>flour and saffron</p>');
  await a.button('Got it').click();
  await a.saved();
  await a.page.reload();
  await a.sees('<p>flour and saffron</p>');
  await expect(a.page.getByRole('alert')).toHaveCount(0);
  await server.stop();
});

test('writing that arrives while Delete forever is asking makes it ask again, and the writer is told who deleted', async ({
  writer,
  visit,
}) => {
  await writer.addPage('Shopping');
  const guest = await visit();
  await guest.join(writer);
  await guest.openPage('Shopping');
  await writer.choose('Shopping', 'Move to trash');
  await writer.role('link', 'Trash').click();
  await writer.button('Delete forever').click();
  const confirm = writer.page.getByRole('dialog').getByRole('button', { name: 'Delete forever' });
  await expect(confirm).toBeVisible();
  await guest.write('milk');
  await expect(counted(guest)).toBeVisible();
  await confirm.click();
  await expect(writer.page.getByText('Someone changed it while you were being asked')).toBeVisible();
  await confirm.click();
  await expect(guest.page.getByText(/deleted this page forever/)).toBeVisible();
});

test('a draft that changes under the merge’s preview is shown again', async ({ writer, visit }) => {
  await writer.write('base');
  await writer.button('History').click();
  await writer.button(/^Drafts/).click();
  await writer.role('menuitem', 'New draft').click();
  await writer.field('Name').fill('Idea');
  await writer.button('Create').click();
  await writer.button('Draft actions').click();
  await writer.role('menuitem', 'Merge into Main').click();
  await expect(writer.button('Merge')).toBeVisible();
  const tab = await visit({ url: writer.page.url(), beside: writer });
  await tab.sees('<p>base</p>');
  await tab.place('base');
  await tab.type(' late');
  await expect(writer.page.locator('tl-block-page')).toContainText('base late');
  await writer.button('Merge').click();
  await expect(writer.page.getByText('Something changed while you were looking')).toBeVisible();
  await expect(writer.role('group', 'Preview')).toContainText('late');
});

test('undoing a restore does not take away what a member has written since', async ({ writer, visit }) => {
  const guest = await visit();
  await guest.join(writer);
  await writer.write('first');
  await writer.button('History').click();
  await writer.button('Commit').click();
  await writer.role('list', 'Commits').getByRole('button').click();
  await guest.sees('<p>first</p>');
  await guest.place('first');
  await expect(counted(writer)).toBeVisible();
  // The offer would go after eight seconds.
  await writer.page.evaluate(() => {
    const wait = setTimeout;
    window.setTimeout = (work, delay, ...rest) => wait(work, delay === 8000 ? 1e6 : delay, ...rest);
  });
  await writer.button('Restore').click();
  const undo = writer.page.locator('mat-snack-bar-container').getByRole('button', { name: 'Undo' });
  await expect(undo).toBeVisible();
  await guest.type(' since');
  await writer.sees('<p>first since</p>');
  await undo.click();
  await expect(writer.page.getByText('Nothing was undone')).toBeVisible();
  await writer.sees('<p>first since</p>');
});

test('someone who is made a viewer with changes unsent is told', async ({ writer, visit }) => {
  const guest = await visit();
  await guest.join(writer);
  await guest.workOffline(true);
  await guest.write('homework');
  await writer.button('Share').click();
  await writer
    .role('list', 'Members')
    .getByRole('listitem')
    .filter({ hasText: 'Editor' })
    .getByRole('button')
    .click();
  await writer.page
    .getByRole('menu')
    .getByText(/Viewer/i)
    .click();
  await guest.workOffline(false);
  await expect(guest.page.getByRole('alert')).toContainText('can no longer be sent');
  await guest.sees('<p>homework</p>');
});

test('a file that does not fit a server is named, holds up no text, and fits once another is deleted', async ({
  visit,
}) => {
  test.slow();
  const server = await startTwinleaf('--quota', '4');
  const a = await visit({ url: server.url, before: withoutWebRtc });
  await a.createNotebook();
  await a.write('');
  await a.paste({}, file('old.bin', 2e6));
  await expect(a.content).toContainText('old.bin');
  await keepOn(server, a, 'me');
  const b = await secondDevice(visit, server);
  await expect(counted(b)).toBeVisible();

  await a.write(' ');
  await a.paste({}, file('new.bin', 2.5e6));
  await expect(a.page.getByRole('alert')).toContainText('no room for “new.bin” (2.5 MB)');
  await a.write(' still syncing');
  await expect(b.content).toContainText('still syncing');
  await expect(b.content.getByText('new.bin')).toHaveAttribute('data-absent', 'not on this device yet');
  await expect(b.page.getByText('1 file is missing')).toBeVisible();
  for (const person of [a, b]) await expect(counted(person)).toHaveCount(0);

  await a.role('link', 'See the files').click();
  await a.button('Delete old.bin').click();
  await a.button('Delete forever').click();
  await expect(b.content.getByText('old.bin')).toHaveAttribute('data-absent', 'deleted');
  await expect(b.content.getByText('new.bin')).not.toHaveAttribute('data-absent');
  for (const person of [a, b]) await expect(counted(person)).toBeVisible();
  await expect(a.page.getByRole('alert')).toHaveCount(0);
  await openFiles(b);
  await expect(b.page.getByRole('main').getByRole('listitem')).toHaveText([/new\.bin/]);
  await expectAccessible(b);
  const [folder] = readdirSync(join(server.data, 'blobs'));
  expect(readdirSync(join(server.data, 'blobs', folder))).toHaveLength(3);
  await server.stop();
});

test('what another device wrote and does not fit here is told as such, and is not sent back to the server', async ({
  visit,
}) => {
  const server = await startTwinleaf('--quota', '1');
  const a = await visit({ url: server.url, before: withoutWebRtc });
  await a.createNotebook();
  await keepOn(server, a, 'me');
  const b = await secondDevice(visit, server);
  await b.page.evaluate(() => {
    const { add } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.add = function (row) {
      if (!window.roomy && row.bytes.length > 1e5) throw new DOMException('No room', 'QuotaExceededError');
      return add.call(this, row);
    };
  });
  await a.addPage('Big');
  await a.pasteText('word '.repeat(120_000));
  await expect(b.page.getByRole('alert')).toContainText(
    'Changes to “Big” from another device are not stored here',
  );
  for (const offline of [true, false]) await b.workOffline(offline);
  await b.page.evaluate(() => (window.roomy = true));
  await b.saved();
  await expect(counted(b)).toBeVisible();
  await expect(b.page.getByRole('alert')).toHaveCount(0);
  await server.stop();
});

test('a changed password and an emptied server are told beside the page, and no longer count as a copy', async ({
  visit,
}) => {
  test.slow();
  let server = await startTwinleaf();
  const a = await visit({ url: server.url, before: withoutWebRtc });
  await a.createNotebook();
  await keepOn(server, a, 'me');
  const b = await secondDevice(visit, server);
  await expect(counted(b)).toBeVisible();
  await a.role('link', 'Servers').click();
  await a.button('Change password').click();
  await submit(a, { Password: PASSWORD, 'New password': 'another long one' }, true);
  await expect(b.page.getByRole('alert')).toContainText('has signed this device out');
  await expect(b.page.getByText('only on this device')).toBeVisible();

  await upToDate(a);
  await expect(counted(a)).toBeVisible();
  await expect(a.page.getByRole('alert')).toHaveCount(0);
  await server.stop();
  server = await server.again('--data', scratchFolder());
  await expect(a.page.getByRole('alert')).toContainText('has signed this device out');
  await expect(a.page.getByText('only on this device')).toBeVisible();
  await server.stop();
});
