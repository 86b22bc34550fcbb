import { expectAccessible } from './support/axe';
import { expect, test } from './support/test';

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
    for (const screen of ['Trash', 'Notebooks', 'Contacts', 'Settings']) {
      await person.role('link', screen).click();
      await expect(person.role('heading', screen)).toBeVisible();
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
