import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { Artist, ramp } from '../support/artist';
import { expectAccessible } from '../support/axe';
import { clockAhead } from '../support/clock';
import { PICTURE } from '../support/files';
import { expect, test } from '../support/test';

const VAULT = zipSync({
  'Garden/Home.md': strToU8('See [[Beans]]\n\n![leaf](leaf.png)\n\n[lost](nowhere.md)\n'),
  'Garden/Beds/Beans.md': strToU8('# Sow early\n'),
  'Garden/leaf.png': PICTURE,
});
const exported = (person, format) =>
  person.downloaded(async () => {
    await person.button('Notebook actions').click();
    await person.role('menuitem', `Export as ${format}`).click();
  });

test('a vault comes in with a report, and goes out again with a canvas @journey', async ({ visit }) => {
  const person = await visit();
  await person.importFiles({ 'vault.zip': VAULT });
  await expect(person.role('dialog', 'Import report')).toContainText(
    /2 pages, 2 sections and 1 attachment.*nowhere\.md/,
  );
  await expectAccessible(person);
  await person.button('Open notebook').click();
  await expect(person.role('img', 'leaf')).toHaveJSProperty('naturalWidth', 192);
  await person.role('link', 'Beans').click();
  await person.sees('<h1>Sow early</h1>');

  await person.button('New canvas').click();
  const artist = await Artist.for(person);
  await artist.writeAt(100, 100, 'on a canvas');
  await person.button('Pen').click();
  await artist.drag(ramp(300));
  const files = unzipSync(await exported(person, 'Markdown'));
  expect(Object.keys(files).sort()).toEqual([
    'Beds/Beans.md',
    'Beds/Untitled ink.svg',
    'Beds/Untitled.canvas',
    'Home.md',
    'leaf.png',
  ]);
  expect(JSON.parse(strFromU8(files['Beds/Untitled.canvas'])).nodes).toMatchObject([
    { file: 'Beds/Untitled ink.svg' },
    { text: 'on a canvas' },
  ]);
  expect(strFromU8(unzipSync(await exported(person, 'HTML'))['Home.html'])).toContain(
    PICTURE.toString('base64'),
  );
});

test('a notebook that is here is merged or copied, as the user chooses', async ({ writer }) => {
  await writer.write('once');
  const file = { 'notes.json': await exported(writer, 'JSON') };
  await writer.write(' more');
  for (const [answer, text] of [
    ['Merge', 'once more'],
    ['Import a copy', 'once'],
  ]) {
    await writer.importFiles(file);
    await writer.button(answer).click();
    await writer.button('Open notebook').click();
    await writer.sees(`<p>${text}</p>`);
  }
});

test('the reminder leads to a backup, which restores on an empty browser @journey', async ({
  writer,
  visit,
}) => {
  await writer.write('precious');
  await writer.saved();
  await writer.page.addInitScript(clockAhead(4));
  await writer.page.reload();
  await writer.button('Back up now').click();
  for (const label of ['Passphrase, if you want one', 'The same again'])
    await writer.page.getByLabel(label).fill('open sesame');
  const backup = await writer.downloaded(() => writer.button('Save the backup').click());
  await expect(writer.button('Back up now')).toHaveCount(0);

  const other = await visit();
  await other.importFiles({ 'backup.twinleaf': backup });
  for (const [note, typed] of [
    ['needs its passphrase', 'wrong'],
    ['passphrase is wrong', 'open sesame'],
  ]) {
    await expect(other.page.getByText(note)).toBeVisible();
    await other.page.getByLabel('Passphrase').last().fill(typed);
    await other.button('Restore').last().click();
  }
  await other.button('Open notebook').click();
  await other.sees('<p>precious</p>');
});

test('a cancelled or failed import leaves nothing', async ({ visit }) => {
  const person = await visit();
  // Its worker is kept from starting, so the import is still under way whenever Cancel is pressed.
  await person.page.route(/worker-.*\.js/, () => undefined);
  await person.importFiles({ 'vault.zip': VAULT });
  await person.button('Cancel').click();
  await person.page.unrouteAll({ behavior: 'ignoreErrors' });
  await person.importFiles({ 'vault.zip': VAULT.slice(0, 200) });
  await expect(person.page.getByRole('alert')).toContainText('cut short');
  await person.page.reload();
  await person.role('link', 'Notebooks').click();
  await expect(person.page.getByText('There are none yet')).toBeVisible();
});

test('dropped files are imported', async ({ visit }) => {
  const person = await visit();
  const dataTransfer = await person.page.evaluateHandle(() => {
    const data = new DataTransfer();
    data.items.add(new File(['dropped'], 'Note.txt'));
    return data;
  });
  await person.page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  await person.button('Open notebook').click();
  await person.sees('<p>dropped</p>');
});

test('a folder is kept up to date with a mirror and a backup', async ({ visit }) => {
  // A test cannot work the picker, so it gives a real folder of the browser's private file system.
  const person = await visit({
    before: () => (window.showDirectoryPicker = () => navigator.storage.getDirectory()),
  });
  const read = (...path) =>
    person.page
      .evaluate(async (path) => {
        let folder = await navigator.storage.getDirectory();
        for (const name of path.slice(0, -1)) folder = await folder.getDirectoryHandle(name);
        return (await (await folder.getFileHandle(path.at(-1))).getFile()).text();
      }, path)
      .catch(String);
  await person.openImported({ 'Diary.md': 'first' });
  await person.role('link', 'Settings').click();
  await person.button('Choose a folder').click();
  await expect.poll(() => read('Diary', 'Diary.md')).toBe('first\n');
  await person.role('link', 'Diary').click();
  await person.write(' second');
  await expect.poll(() => read('Diary', 'Diary.md')).toBe('first second\n');
  await expect.poll(() => read('Twinleaf backup.zip')).toMatch(/^PK/);
});
