import { PDFDocument } from '@cantoo/pdf-lib';
import { Artist } from '../support/artist';
import { expectAccessible } from '../support/axe';
import { expect, test } from '../support/test';

async function search(person, query) {
  await person.press('Control+k');
  await person.type(query);
  return person.role('listbox', 'Results').getByRole('option');
}

test('search finds a peer’s text on a closed page, a far box and a PDF, and goes to each @journey', async ({
  writer,
  visit,
}) => {
  const pdf = await PDFDocument.create();
  pdf.addPage().drawText('quarterly figures');
  await writer.field('Page title').fill('Long');
  await writer.pasteText('filler\n'.repeat(120));
  const peer = await visit();
  await peer.join(writer);
  await writer.button('New canvas').click();
  const artist = await Artist.for(writer);
  await artist.writeAt(100, 100, 'faraway box');
  await writer.press('Escape');
  await writer.page.mouse.wheel(4000, 4000);
  await expect(artist.boxes).not.toBeInViewport();
  await writer.addPage('Files');
  await writer.write('');
  await writer.paste({}, { 'report.pdf': await pdf.saveAsBase64() });

  await expect(peer.content).toContainText('filler');
  await peer.write('the Käsekuchen recipe');
  await expect((await search(writer, 'kasekuch')).locator('mark')).toHaveText(['Käsekuchen']);
  await expectAccessible(writer);
  await writer.press('Enter');
  await expect(writer.content.getByText('recipe')).toBeInViewport();
  await expect(writer.content.locator('.found')).toHaveText('Käsekuchen');

  await search(writer, 'farawya');
  await writer.press('Enter');
  await expect(artist.boxes).toBeInViewport();
  await expect(await search(writer, 'quarterly')).toHaveText([/Files.*report\.pdf.*quarterly figures/]);
  await expect(await search(writer, '')).toHaveText([/Long/, /Files/]);
  await writer.press('Escape');
  await writer.choose('Long', 'Move to trash');
  await search(writer, 'recipe');
  await expect(writer.page.getByText('Nothing matches')).toBeVisible();
});

test('commands run from the search, on the app and on the text', async ({ writer }) => {
  await writer.write('title');
  await search(writer, '>heading 2\n');
  await writer.sees('<h2>title</h2>');
  await search(writer, '>add to fav\n');
  await expect(writer.role('group', 'Favourites')).toHaveText('Untitled');
  await search(writer, '>save as templ\n');
  await expect(writer.item('Templates')).toBeVisible();
  await writer.write(' changed');
  await writer.button('New from a template').click();
  await writer.role('menuitem', 'New from “Untitled”').click();
  await writer.sees('<h2>title</h2>');
  await writer.button('Today').click();
  await expect(writer.field('Page title')).toHaveValue(/^\d{4}-\d\d-\d\d$/);
});

test('links complete, create pages, outlast a rename and show as backlinks', async ({ visit }) => {
  const person = await visit();
  await person.openImported({ 'A.md': 'Start', 'Beans.md': '' });
  await person.write(' [[bea\n and [[Peas\n and [[Leeks]]');
  await expect(person.content.locator('.wiki-link:not(.missing)')).toHaveText(['Beans', 'Peas']);
  await person.role('link', 'Leeks').click();
  await person.role('menuitem', 'Create “Leeks”').click();
  await expect(person.field('Page title')).toHaveValue('Leeks');
  await person.field('Page title').fill('Onions');
  await person.page.getByText('1 page links here').click();
  await person
    .role('group', 'Backlinks')
    .getByRole('button', { name: /Start Beans and Peas/ })
    .click();
  await expect(person.content.locator('.wiki-link:not(.missing)')).toHaveText(['Beans', 'Peas', 'Onions']);
});

test('tags complete and are renamed, and tasks are ticked from their list', async ({ visit }) => {
  const person = await visit();
  await person.openImported({ 'A.md': 'Start', 'B.md': '#garden/beds\n\n- [ ] dig' });
  await person.write(' #gard');
  await person.role('option', 'garden/beds').click();
  await person.role('link', 'Tags').click();
  await person.role('link', /^#garden/).click();
  await expect(person.role('list', 'Tagged pages').getByRole('link')).toHaveText(['A', 'B']);
  await expectAccessible(person);
  await person.button('Rename').click();
  await person.field('Name').fill('yard');
  await person.press('Enter');
  await expect(person.role('navigation', 'Tags')).toHaveText(/#yard\s*2\s*#beds\s*2/);
  await person.role('link', 'Tasks').click();
  await person.role('checkbox', 'dig').click();
  await expect(person.page.getByText('There are none')).toBeVisible();
});

test('a page table sorts, filters, edits in place and turns into a board', async ({ visit }) => {
  const person = await visit();
  const task = (size, status) => `---\nsize: ${size}\nstatus: ${status}\ndone: false\ndue: 2027-01-02\n---\n`;
  await person.openImported({ 'All.md': 'List', 'Big.md': task(10, 'open'), 'Small.md': task(9, 'closed') });
  await person.write('\n/page table\n');
  const names = person.role('group', 'Page table').locator('.name');
  await person.button('size').click();
  await expect(names).toHaveText(['Small', 'Big']);
  await person.role('spinbutton', 'size of Small').fill('11');
  await expect(names).toHaveText(['Big', 'Small']);
  await person.role('checkbox', 'done of Big').check();
  await person.field('Filter').fill('done = true');
  await expect(names).toHaveText(['Big']);
  await expectAccessible(person);
  await person.field('Filter').fill('');
  await person.button('Board').click();
  await person.role('combobox', 'Group by').selectOption('status');
  await person.button('Big').dragTo(person.role('group', 'closed'));
  await expect(person.role('group', 'closed').locator('.name')).toHaveText(['Big', 'Small']);
  await person.button('Big').click();
  await expect(person.field('status')).toHaveValue('closed');
});
