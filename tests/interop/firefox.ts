import puppeteer from 'puppeteer-core';

const PREFERENCES = {
  'media.peerconnection.ice.loopback': true,
  'media.peerconnection.ice.obfuscate_host_addresses': false,
  // Without a media permission Firefox offers only the default route's address, and loopback is not that.
  'permissions.default.microphone': 1,
  'media.navigator.permission.disabled': true,
  'media.navigator.streams.fake': true,
  'network.manage-offline-status': false,
  'dom.storageManager.prompt.testing': true,
};

/** Through Puppeteer, because Playwright asks a stock Firefox for emulation that the ESR lacks. */
export async function inFirefox(url, use) {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: process.env.FIREFOX_BIN,
    extraPrefsFirefox: PREFERENCES,
    defaultViewport: { width: 1280, height: 800 },
  });
  try {
    const page = await browser.newPage();
    const labelled = (label) => `[aria-label="${label}"]`;
    await page.goto(url);
    await use({
      page,
      press: (text) =>
        page
          .locator(`::-p-xpath(//button[normalize-space() = "${text}" or @aria-label = "${text}"])`)
          .click(),
      focus: (label) => page.locator(labelled(label)).click(),
      read: (label, look) => page.$eval(labelled(label), look).catch(String),
    });
  } finally {
    await browser.close();
  }
}
