import { chromium } from '@playwright/test';
import { strToU8, zipSync } from 'fflate';
import { create, int32 } from 'lib0/prng';
import { setTimeout as sleep } from 'node:timers/promises';
import { Person } from './support/person';
import { storedIn } from './support/stored';
import { expect, PERMISSIONS, test } from './support/test';

const NOTES = 60;
const VAULT = zipSync(
  Object.fromEntries(
    Array.from({ length: NOTES }, (_, index) => [`Vault/${index}.md`, strToU8(`Note ${index}`)]),
  ),
);

/** Runs in the page: tells the test what the page holds whenever the app calls it saved. */
function witness() {
  new MutationObserver(() => {
    const text = document.querySelector('.prose')?.textContent;
    if (text && document.querySelector('[aria-label="Save status"]').textContent === 'Saved')
      console.log(`saved ${text}`);
    if (document.querySelector('tl-report-dialog')) console.log('imported');
  }).observe(document, { subtree: true, childList: true });
}

/** Each letter is a change of its own. It goes on in the page while the test waits to kill it. */
const startTyping = (person, count, pause) =>
  person.content.evaluate(
    (_, [count, pause]) => {
      void (async () => {
        for (let typed = 0; typed < count; typed++) {
          document.execCommand('insertText', false, 'abcdefghij'[typed % 10]);
          await (pause ? new Promise((resolve) => setTimeout(resolve, typed % 4 ? pause : 350)) : null);
        }
      })();
    },
    [count, pause],
  );

/** Each starts its work, and gives the longest time after which the browser is to be killed. */
const WORK = {
  typing: async (person) => (await startTyping(person, 100, 5), 900),
  // The log is compacted at 300 rows.
  compaction: async (person) => (await startTyping(person, 310, 0), 250),
  import: async (person) => (await person.importFiles({ 'vault.zip': VAULT }), 1800),
  sync: async (person, peer) => {
    await expect(person.button(/^Follow/)).toBeVisible();
    await peer.write('');
    await startTyping(peer, 8, 5);
    return 900;
  },
};

for (const [seed, kinds] of [
  ['typing', 'compaction'],
  ['import', 'sync'],
].entries()) {
  test(`killed at 25 moments of ${kinds.join(' and ')}, it reopens with all that it called saved`, async ({
    server,
    launchOptions,
    visit,
  }) => {
    test.setTimeout(600_000);
    const random = create(seed + 1);
    const promised = { text: '', imports: new Set() };
    const peer = kinds.includes('sync') && (await visit());
    let url;

    for (let round = 0; round <= 25; round++) {
      const context = await chromium.launchPersistentContext(test.info().outputPath('profile'), {
        ...launchOptions,
        permissions: PERMISSIONS,
        serviceWorkers: 'block',
      });
      const [page] = context.pages();
      const person = new Person(page);
      if (url) {
        await page.goto(`${server.url}healthz`);
        const { notebooks, textOf } = await storedIn(page);
        const imports = notebooks.filter(({ name }) => name === 'Vault');
        expect(textOf(url.split('/').at(-1)).slice(0, promised.text.length), `round ${round}`).toBe(
          promised.text,
        );
        expect(imports.filter(({ documents }) => documents !== NOTES + 1)).toEqual([]);
        expect(imports.length).toBeGreaterThanOrEqual(promised.imports.size);
      }
      page.on('console', (message) =>
        message.text() === 'imported'
          ? promised.imports.add(round)
          : (promised.text = /^saved (.*)/.exec(message.text())?.[1] ?? promised.text),
      );
      await page.addInitScript(witness);
      await page.goto(url ?? server.url);
      if (!url) await person.createNotebook();
      if (!url && peer) await peer.join(person);
      url = page.url();
      await person.write('');
      if (round === 25) {
        expect(promised.text.length).toBeGreaterThan(8);
        return context.close();
      }

      const { processInfo } = await (
        await context.browser().newBrowserCDPSession()
      ).send('SystemInfo.getProcessInfo');
      const closed = context.waitForEvent('close');
      await person.saved();
      await sleep(int32(random, 0, await WORK[kinds[round % 2]](person, peer)));
      // Playwright starts the browser as the leader of a process group of its own.
      process.kill(-processInfo.find(({ type }) => type === 'browser').id, 'SIGKILL');
      await closed;
    }
  });
}
