import { expectAccessible } from '../support/axe';
import { expect, test } from '../support/test';

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds nothing on the main screens, ${colorScheme}`, async ({ visit }) => {
    const person = await visit({ colorScheme });
    await expect(person.button('New notebook')).toBeVisible();
    await expectAccessible(person);
    await person.createNotebook();
    await person.write('# Heading\n[link](https://example.com/) `code`');
    await expectAccessible(person);
    for (const dialog of ['Share', 'Connection']) {
      await person.button(dialog).click();
      await expect(person.role('list', 'Members')).toBeVisible();
      await expectAccessible(person);
      await person.press('Escape');
    }
    for (const [button, shown] of [
      ['History', person.role('complementary', 'History')],
      ['Chat', person.field('Message')],
      ['Comments', person.role('complementary', 'Comments')],
      ['Start call', person.button('Leave call')],
      [/^Search/, person.page.getByText('Narrow it')],
    ]) {
      await person.button(button).click();
      await expect(shown).toBeVisible();
      await expectAccessible(person);
    }
    await person.press('Escape');
    await person.button('Leave call').click();
    await person.button('Notebook actions').click();
    await person.role('menuitem', 'Files').click();
    await expect(person.field('Find a file')).toBeVisible();
    await expectAccessible(person);
    for (const screen of ['Tags', 'Trash', 'Notebooks', 'Tasks', 'Contacts', 'Servers', 'Settings']) {
      await person.role('link', screen).click();
      await expect(person.page.getByRole('heading', { level: 1, name: screen })).toBeVisible();
      await expectAccessible(person);
    }
  });
}

test('settings are checked, applied and kept', async ({ visit }) => {
  const person = await visit();
  await person.role('link', 'Settings').click();
  await person.field('Your name').fill('Writer');
  await person.role('radio', 'Dark sea').check();
  await person.field('ICE servers').fill('turn:127.0.0.1:3478');
  await person.button('Use these servers').click();
  await expect(person.page.getByRole('alert')).toHaveText(
    'Line 1: a TURN server needs a user name and a password.',
  );
  await person.saved();
  await person.page.reload();
  await expect(person.field('Your name')).toHaveValue('Writer');
  await expect(person.page.locator('body')).toHaveCSS('background-color', 'rgb(27, 34, 36)');
});

test('on a phone the navigation is a drawer, and the toolbar is at the bottom', async ({ visit }) => {
  const person = await visit({ viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true });
  await person.createNotebook();
  await expect(person.role('tree', 'Pages')).toBeHidden();
  const bold = await person.button('Bold').boundingBox();
  expect([bold.width, bold.height, bold.y > 640]).toEqual([44, 44, true]);
  await person.field('Page title').fill('First');
  await person.button('Navigation').tap();
  await person.button('New page').tap();
  await expect(person.role('tree', 'Pages')).toBeHidden();
  await person.button('Navigation').tap();
  await person.item('First').tap();
  await expect(person.field('Page title')).toHaveValue('First');
  expect(await person.page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

for (const [device, options] of Object.entries({
  desktop: {},
  phone: { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true, colorScheme: 'dark' },
})) {
  test(`the sample notebook shows both kinds of page, ${device}`, async ({ visit }) => {
    const person = await visit(options);
    await person.button('Open a sample notebook').click();
    await expect(person.role('group', 'Page table')).toContainText('Sow the beans');
    await expectAccessible(person);
    await person.role('link', 'Garden plan').click();
    await expect(person.field('Text box').first()).toBeVisible();
    await expectAccessible(person);
  });
}

test('the installed app opens Markdown files, and takes shared text once the user agrees', async ({
  visit,
  server,
}) => {
  // A test cannot work the system's launcher, so it hands over a real file as the launcher would.
  const person = await visit({
    before: () =>
      Object.defineProperty(window, 'launchQueue', {
        value: { setConsumer: (take) => (window.launch = take) },
      }),
  });
  const { errors, data } = await (
    await person.page.context().newCDPSession(person.page)
  ).send('Page.getAppManifest');
  expect([errors, Object.keys(JSON.parse(data))]).toEqual([
    [],
    expect.arrayContaining(['file_handlers', 'share_target']),
  ]);
  await expect(person.button('Import')).toBeVisible();
  await person.page.evaluate(async () => {
    const file = await (await navigator.storage.getDirectory()).getFileHandle('Opened.md', { create: true });
    await new Blob(['# From a file']).stream().pipeTo(await file.createWritable());
    window.launch({ files: [file] });
  });
  await person.button('Open notebook').click();
  await person.sees('<h1>From a file</h1>');

  await person.page.goto(
    `${server.url}?${new URLSearchParams({ title: 'Clip', text: '<b>words</b>', url: 'https://example.com/' })}`,
  );
  await person.button('Add as a page').click();
  await expect(person.field('Page title')).toHaveValue('Clip');
  await person.sees('<p>&lt;b&gt;words&lt;/b&gt;</p><p>https://example.com/</p>');
  expect(person.page.url()).not.toContain('words');
});
