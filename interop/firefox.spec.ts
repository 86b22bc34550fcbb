import { firefox } from '@playwright/test';
import { PICTURE } from '../e2e/support/files';
import { Person } from '../e2e/support/person';
import { expect, test } from '../e2e/support/test';

const PREFERENCES = {
  'media.peerconnection.ice.loopback': true,
  'media.peerconnection.ice.obfuscate_host_addresses': false,
  'media.navigator.permission.disabled': true,
  'media.navigator.streams.fake': true,
  'network.manage-offline-status': false,
  'dom.storageManager.prompt.testing': true,
};

async function inFirefox(url, use) {
  const browser = await firefox.launch({
    channel: 'moz-firefox',
    executablePath: process.env.FIREFOX_BIN,
    args: [],
    firefoxUserPrefs: PREFERENCES,
  });
  try {
    const page = await browser.newPage({
      viewport: { width: 1280, height: 800 },
      // Firefox ESR cannot emulate these, and null keeps Playwright from asking it to.
      colorScheme: null,
      reducedMotion: null,
      forcedColors: null,
      contrast: null,
    });
    await page.goto(url);
    await use(new Person(page));
  } finally {
    await browser.close();
  }
}

test('Chromium and Firefox co-edit, and pass an attachment', ({ writer, server }) =>
  inFirefox(server.url, async (fox) => {
    await writer.write('one\ntwo');
    await fox.join(writer);
    await fox.sees('<p>one</p><p>two</p>');
    await writer.place('one');
    await fox.place('two');
    await Promise.all([writer.type(' from Chromium'), fox.type(' from **Firefox**')]);
    for (const each of [writer, fox])
      await each.sees('<p>one from Chromium</p><p>two from <strong>Firefox</strong></p>');
    await writer.paste({}, { 'leaf.png': PICTURE.toString('base64') });
    await expect(fox.role('img', 'leaf')).toHaveJSProperty('naturalWidth', 192);
    await expect(writer.page.getByText('also on 1 other device')).toBeVisible();
  }));
