import { chromium } from '@playwright/test';
import { randomBytes } from 'node:crypto';
import { scriptWith } from '../support/builds';
import { clockAhead } from '../support/clock';
import { quotaOf } from '../support/mishaps';
import { expect, test } from '../support/test';

/** Cuts the end off each stored change that holds a word. */
const damageRows = ({ page }, word) =>
  page.evaluate(
    (word) =>
      new Promise((resolve) => {
        indexedDB.open('twinleaf').onsuccess = ({ target: { result: db } }) => {
          const transaction = db.transaction('changes', 'readwrite');
          transaction.objectStore('changes').openCursor().onsuccess = ({ target: { result: row } }) => {
            if (row && new TextDecoder().decode(row.value.bytes).includes(word))
              row.update({ ...row.value, bytes: row.value.bytes.slice(0, -3) });
            row?.continue();
          };
          transaction.oncomplete = () => resolve(db.close());
        };
      }),
    word,
  );

test('the browser finds the app installable', async ({ server, launchOptions }) => {
  const context = await chromium.launchPersistentContext(test.info().outputPath('profile'), launchOptions);
  await context.pages()[0].goto(server.url);
  expect(
    await (await context.newCDPSession(context.pages()[0])).send('Page.getInstallabilityErrors'),
  ).toEqual({ installabilityErrors: [] });
  await context.close();
});

test('when the browser’s quota is really used up, a file is refused by name and text is saved', async ({
  visit,
  server,
}) => {
  const person = await visit({ url: `${server.url}healthz` });
  const limit = await quotaOf(person);
  await limit(500_000);
  await person.page.goto(server.url);
  await person.createNotebook();
  await person.write('');
  await person.paste({}, { 'big.bin': randomBytes(2e6).toString('base64') });
  await expect(person.page.getByText(/“big.bin” \(2 MB\) does not fit/)).toBeVisible();
  await person.addPage('Afterwards');
  await person.write('typed meanwhile');
  await person.saved();
  await person.page.reload();
  await person.sees('<p>typed meanwhile</p>');

  await limit(1e9);
  await person.write(' ');
  await person.paste({}, { 'big.bin': randomBytes(2e6).toString('base64') });
  await expect(person.content).toHaveText(/typed meanwhile\s*big\.bin/);
});

test('a damaged row is set aside and reported, the rest opens, and a member mends it', async ({
  writer,
  visit,
}) => {
  const peer = await visit();
  await peer.join(writer);
  await writer.write('sound');
  await writer.paste({ 'text/plain': ' SPOILT' });
  await peer.sees('<p>sound SPOILT</p>');
  await writer.workOffline(true);
  await writer.saved();
  await damageRows(writer, 'SPOILT');
  await writer.page.reload();
  await expect(writer.page.getByText('has been set aside')).toBeVisible();
  await writer.button('Dismiss').click();
  await writer.sees('<p>sound</p>');
  await writer.workOffline(false);
  await writer.sees('<p>sound SPOILT</p>');
  await writer.role('link', 'Settings').click();
  expect(String(await writer.downloaded(() => writer.button('Save them to a file').click()))).toContain(
    'SPOI',
  );
});

test('an old tab gives way to a newer version, and changes nothing', async ({ writer }) => {
  await writer.write('kept');
  await writer.saved();
  await writer.page.evaluate(() => void indexedDB.open('twinleaf', 99));
  await expect(writer.page.getByRole('alert')).toContainText('A newer Twinleaf is open in another tab');
  await expect(writer.content).toHaveAttribute('contenteditable', 'false');
  await writer.button('Update now').click();
  await expect(writer.role('heading', 'These notes belong to a newer Twinleaf')).toBeVisible();
});

test('a page that breaks its editor offers its text, and the app goes on', async ({ writer }) => {
  await writer.addPage('Broken');
  await writer.write('first line\n> second line');
  await writer.saved();
  await writer.page.addInitScript(() => {
    const { createElement } = document;
    document.createElement = (name) =>
      name === 'blockquote' ? null.fault : createElement.call(document, name);
  });
  await writer.page.reload();
  await expect(writer.field('Text of this page')).toHaveValue('first line\nsecond line');
  await writer.item('Untitled').click();
  await writer.write('still writing');
  await writer.sees('<p>still writing</p>');
});

test('a large page that hung the tab is not opened again unasked', async ({ writer, visit }) => {
  await writer.pasteText('word '.repeat(50_000));
  await writer.page.addInitScript(() => {
    const { createElement } = document;
    document.createElement = (name) => {
      if (name === 'p' && localStorage['twinleaf.view.1.opening']) for (console.log('hanging'); ;);
      return createElement.call(document, name);
    };
  });
  const [url, hanging] = [
    writer.page.url(),
    writer.page.waitForEvent('console', (message) => message.text() === 'hanging'),
  ];
  await writer.page.reload({ waitUntil: 'commit' });
  await hanging;
  await writer.page.close();
  const again = await visit({ url, beside: writer });
  await expect(again.field('Text of this page')).toHaveValue(/^word word/);
  await again.button('Open it anyway').click();
  await expect(again.content).toBeVisible();
});

test('with clocks set years wrong, people still join, edit, chat and commit in order', async ({ visit }) => {
  const people = await Promise.all([65, -28].map((years) => visit({ before: clockAhead(years * 365) })));
  const [future, past] = people;
  await future.createNotebook();
  await past.askToJoin(await future.share('Invite link'));
  await future.button('Allow editing').click();
  for (const [index, person] of people.entries()) {
    await person.sees(`<p>${index ? '0' : ''}</p>`);
    await person.write(`${index}`);
    await person.button(/^Chat/).click();
    await expect(person.role('log', 'Messages').getByRole('article')).toHaveCount(index);
    await person.field('Message').fill(`said ${index}`);
    await person.press('Enter');
    await person.button('History').click();
    await expect(person.role('list', 'Commits').getByRole('listitem')).toHaveCount(index);
    await person.field('Commit message').fill(`made ${index}`);
    await person.press('Enter');
  }
  await future.sees('<p>01</p>');
  await expect(future.role('list', 'Commits').getByRole('listitem')).toHaveText([/made 1/, /made 0/]);
  await future.button(/^Chat/).click();
  await expect(future.role('log', 'Messages').locator('p')).toHaveText(['said 0', 'said 1']);
});

test('a dialog whose script does not arrive says so', async ({ writer }) => {
  await writer.page.route(`**/${scriptWith('tl-connection-panel')}`, (route) => route.abort());
  await writer.button('Connection').click();
  await expect(writer.page.getByRole('alert')).toContainText('could not be loaded');
});

test('a part whose script does not arrive says so, and the page stays in use', async ({ writer }) => {
  await writer.page.route('**/chunk-*.js', (route) => route.abort());
  await writer.button('History').click();
  await expect(writer.page.getByRole('alert').first()).toContainText('could not be loaded');
  await writer.write('still here');
  await writer.saved();
  await writer.sees('<p>still here</p>');
});
