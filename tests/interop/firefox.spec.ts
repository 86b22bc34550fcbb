import { PICTURE } from '../support/files';
import { startStaticHost } from '../support/servers';
import { expect, test } from '../support/test';
import { inFirefox } from './firefox';

test('Chromium and Firefox co-edit, and pass an attachment', ({ writer, server }) =>
  inFirefox(server.url, async (fox) => {
    const sees = (look) => expect.poll(() => fox.read('Page content', look));
    await writer.write('one\ntwo');
    await fox.page.goto(await writer.share('Invite link'));
    await fox.press('Join');
    await writer.button('Allow editing').click();
    await sees((root) => root.textContent).toBe('onetwo');
    await writer.place('one');
    await fox.page.locator('.prose p:last-child').click();
    await Promise.all([writer.type(' from Chromium'), fox.page.keyboard.type(' from **Firefox**')]);
    await writer.sees('<p>one from Chromium</p><p>two from <strong>Firefox</strong></p>');
    await sees((root) => root.textContent).toBe('one from Chromiumtwo from Firefox');
    await writer.paste({}, { 'leaf.png': PICTURE.toString('base64') });
    await sees((root) => root.querySelector('img[alt=leaf]')?.naturalWidth).toBe(192);
    await expect(writer.page.getByText('also on 1 other device')).toBeVisible();

    await writer.press('Enter');
    await writer.paste({ 'text/plain': Array(1500).fill('a line of a long page').join('\n\n') });
    await sees((root) => root.children.length > 1500).toBe(true);
    await sees((root) => {
      root.closest('.scroller').scrollTop = 30_000;
      return !!root.children[850].offsetHeight;
    }).toBe(true);
    await fox.page.locator('.prose > :nth-child(851)').click();
    await fox.page.keyboard.type('!');
    await expect(writer.page.locator('.prose > :nth-child(851)')).toHaveText('a line of a long page!');
  }));

test('notes, ink and search work in Firefox, and outlast a reload with the host gone', async () => {
  const host = await startStaticHost('/');
  await inFirefox(host.url, async (fox) => {
    const { keyboard, mouse } = fox.page;
    await fox.press('New notebook');
    await fox.press('Create');
    await fox.focus('Page content');
    await keyboard.type('# a findable heading');
    await fox.press('New canvas');
    await fox.press('Pen');
    await mouse.move(500, 400);
    await mouse.down();
    await mouse.move(800, 450, { steps: 10 });
    await mouse.up();
    await expect.poll(() => fox.read('Save status', (status) => status.textContent)).toBe('Saved');
    await expect
      .poll(() => fox.read('Offline use', (status) => status.textContent))
      .toBe('Ready to work offline');
    host.stop();
    await fox.page.reload();
    const hasInk = (region) => {
      const canvas = region.querySelector('canvas.ink');
      return canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
    };
    await expect.poll(() => fox.read('Canvas', hasInk)).toBe(true);
    await fox.page.locator('button.search').click();
    await keyboard.type('findab\n');
    await expect
      .poll(() => fox.read('Page content', (root) => root.querySelector('h1').textContent))
      .toBe('a findable heading');
  });
});
