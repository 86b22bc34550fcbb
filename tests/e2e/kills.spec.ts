import { chromium } from '@playwright/test';
import { strToU8, zipSync } from 'fflate';
import { create, int32 } from 'lib0/prng';
import { appendFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Person } from '../support/person';
import { storedIn } from '../support/stored';
import { expect, PERMISSIONS, test } from '../support/test';

const NOTES = 60;
const VAULT = zipSync(
  Object.fromEntries(
    Array.from({ length: NOTES }, (_, index) => [`Vault/${index}.md`, strToU8(`Note ${index}`)]),
  ),
);

/** Starts a browser on the test's own profile. */
async function launch(options) {
  const context = await chromium.launchPersistentContext(test.info().outputPath('profile'), {
    ...options,
    permissions: PERMISSIONS,
    serviceWorkers: 'block',
  });
  return new Person(context.pages()[0]);
}

async function killerOf(context) {
  const session = await context.browser().newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  return () => {
    const closed = context.waitForEvent('close');
    // It holds IndexedDB, and its other processes end with it.
    process.kill(processInfo.find(({ type }) => type === 'browser').id, 'SIGKILL');
    return closed;
  };
}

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
      const person = await launch(launchOptions);
      const { page } = person;
      const context = page.context();
      if (url) {
        const reader = await context.newPage();
        await reader.goto(`${server.url}healthz`);
        const { notebooks, textOf } = await storedIn(reader);
        await page.bringToFront();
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

      const kill = await killerOf(context);
      await person.saved();
      await sleep(int32(random, 0, await WORK[kinds[round % 2]](person, peer)));
      await kill();
    }
  });
}

/** Writes a word in a new notebook, kills the browser, and adds bytes to the log in which it keeps IndexedDB. */
async function crashLeaving(bytes, { url }, launchOptions) {
  const person = await launch(launchOptions);
  await person.page.goto(url);
  await person.createNotebook();
  await person.write('kept');
  await expect(person.page.getByText('1 word')).toBeVisible();
  await person.saved();
  const address = person.page.url();
  await (
    await killerOf(person.page.context())
  )();
  const folder = test.info().outputPath('profile', 'Default', 'IndexedDB');
  const logs = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.log'));
  appendFileSync(join(folder, logs.sort().at(-1)), bytes);
  return address;
}

/** A checksum, a length of 100 and a type: what stands before a record in that log. */
const HEADER = Buffer.of(1, 2, 3, 4, 100, 0, 1);

test('half a record, left by a crash in the browser’s own log, costs nothing at later starts', async ({
  server,
  launchOptions,
}) => {
  const address = await crashLeaving(HEADER, server, launchOptions);
  for (const text of ['kept', 'kept and more']) {
    const person = await launch(launchOptions);
    await person.page.goto(address);
    await expect(person.content).toHaveText(text);
    await person.write(' and more');
    await person.saved();
    await person.page.context().close();
  }
});

test('when the browser has erased its damaged storage, the app says so', async ({
  server,
  launchOptions,
}) => {
  await crashLeaving(Buffer.concat([HEADER, Buffer.alloc(100, 1)]), server, launchOptions);
  const { page } = await launch(launchOptions);
  await page.goto(server.url);
  await expect(page.getByRole('alert')).toContainText(/has erased the notes.*checksum.*import a backup/);
  await page.context().close();
});
