import { expect, test } from '../support/test';

const shows = (person, ...rows) => expect.poll(person.outline).toEqual(rows);

test('pages and sections are made, moved, copied, trashed and restored @journey', async ({ writer }) => {
  await writer.field('Page title').fill('A');
  await writer.write('text of A');
  await writer.addPage('B');
  await writer.button('New section').click();
  await writer.field('Name').fill('Later');
  await writer.press('Enter');
  await writer.addPage('C');
  await shows(writer, 'Notes', '  A', '  B', 'Later', '  C');

  await writer.item('B').dragTo(writer.item('A'));
  await shows(writer, 'Notes', '  A', '    B', 'Later', '  C');
  await writer.item('C').dragTo(writer.item('A'), { targetPosition: { x: 80, y: 2 } });
  await shows(writer, 'Notes', '  C', '  A', '    B', 'Later');

  await writer.openPage('A');
  await writer.press('Alt+ArrowUp');
  await shows(writer, 'Notes', '  A', '    B', '  C', 'Later');
  await writer.press('End', 'Alt+ArrowRight', 'F2');
  await writer.field('Name').fill('Inner');
  await writer.press('Enter');
  await shows(writer, 'Notes', '  A', '    B', '  C', '  Inner');

  await writer.choose('A', 'Duplicate');
  await writer.openPage('A (copy)');
  await writer.sees('<p>text of A</p>');
  await writer.choose('A', 'Move to trash');
  await shows(writer, 'Notes', '  A (copy)', '    B', '  C', '  Inner');
  await writer.role('link', 'Trash').click();
  await writer.button('Restore').click();
  await shows(writer, 'Notes', '  A', '    B', '  A (copy)', '    B', '  C', '  Inner');
});

test('notebooks are renamed, copied, reordered and trashed, and a page moves between them', async ({
  writer,
}) => {
  const listed = writer.page.getByRole('main').getByRole('link');
  const choose = async (index, command) => {
    await writer.page.getByRole('main').getByRole('button', { name: 'Notebook actions' }).nth(index).click();
    await writer.role('menuitem', command).click();
  };
  await writer.field('Page title').fill('Traveller');
  await writer.write('luggage');
  await writer.role('link', 'Notebooks').click();
  await choose(0, 'Duplicate');
  await choose(1, 'Rename');
  await writer.field('Name').fill('Second');
  await writer.press('Enter');
  await choose(1, 'Move up');
  await expect(listed).toHaveText([/Second/, /Field notes/]);
  await choose(0, 'Move to trash');
  await expect(listed).toHaveText([/Field notes/]);
  await writer.button('Restore').click();

  await listed.filter({ hasText: 'Second' }).click();
  await writer.write(' and more');
  await writer.choose('Traveller', 'Move to…');
  await writer.role('combobox', 'Notebook').selectOption('Field notes');
  await writer.button('Notes').click();
  await shows(writer, 'Notes', '  Traveller', '  Traveller');
  await writer.item('Traveller').last().click();
  await writer.sees('<p>luggage and more</p>');
});

test('the tree renders only the rows in view', async ({ writer }) => {
  await writer.field('Page title').fill('First');
  await writer.button('New page').evaluate((button) => Array.from({ length: 300 }, () => button.click()));
  await expect(writer.page.locator('[aria-posinset="301"]')).toBeInViewport();
  expect(await writer.page.getByRole('treeitem').count()).toBeLessThan(60);
  await writer.role('tree', 'Pages').press('Home');
  await expect(writer.item('First')).toBeInViewport();
});

test('the app reopens where it was, and says when an address leads nowhere', async ({ writer, server }) => {
  await writer.addPage('Here');
  await writer.saved();
  await writer.page.goto('about:blank');
  await writer.page.goto(server.url);
  await expect(writer.field('Page title')).toHaveValue('Here');
  await writer.page.goto(`${server.url}#/nowhere`);
  await expect(writer.role('heading', 'Not found')).toBeVisible();
});
