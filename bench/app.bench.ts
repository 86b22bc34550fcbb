import { brotliCompressSync, gzipSync } from 'node:zlib';
import { compare, limit, median } from './measure';

const EDITABLE = '[aria-label="Page content"][contenteditable=true]';
const STARTS = 9;

async function withPages({ newPage, site }, count) {
  const page = await newPage();
  const routes = await page.evaluate(`import('/seed.js').then(({ seed }) => seed(${count}))`);
  // The time at which the first frame with an editable page has been drawn, and the scripts asked for until then.
  await page.addInitScript((selector) => {
    new MutationObserver(
      () => (window.treeShown ||= document.querySelector('[role=treeitem]') && performance.now()),
    ).observe(document, { subtree: true, childList: true });
    window.started = new Promise((resolve) =>
      new MutationObserver((_, observer) => {
        if (!document.querySelector(selector)) return;
        observer.disconnect();
        const scripts = performance
          .getEntriesByType('resource')
          .map(({ name }) => name)
          .filter((name) => name.endsWith('.js'));
        requestAnimationFrame(() => setTimeout(() => resolve({ time: performance.now(), scripts })));
      }).observe(document, { subtree: true, childList: true, attributes: true }),
    );
  }, EDITABLE);
  const start = async () => {
    await page.goto(site);
    await page.goto(`${site}app/#${routes[0]}`);
    return page.evaluate(() => window.started);
  };
  return { page, routes, start, times: [], trees: [] };
}

export async function run(tools) {
  const both = [await withPages(tools, 10_000), await withPages(tools, 100)];
  const { scripts } = await both[1].start();
  await both[0].start();
  await both[0].page.waitForSelector('[role=treeitem]');
  for (let round = 0; round < STARTS; round++) {
    for (const { page, start, times, trees } of both) {
      times.push((await start()).time);
      await page.waitForSelector('[role=treeitem]');
      trees.push(await page.evaluate(() => window.treeShown));
      await page.goto(tools.site);
    }
  }
  compare('start-up to an editable page, 10,000 pages to 100', ...both.map(({ times }) => median(times)), {
    atMost: 1.5,
  });
  compare('start-up until the tree of pages is there too', ...both.map(({ trees }) => median(trees)));
  const files = await Promise.all([...new Set(scripts)].map(async (url) => (await fetch(url)).arrayBuffer()));
  const packed = (compress) => files.reduce((sum, file) => sum + compress(file).length, 0) / 1000;
  limit('script for the first editable page, with Brotli', packed(brotliCompressSync), 350, 'KB');
  limit('the same with gzip', packed(gzipSync), 350, 'KB');
  for (const { page } of both) await page.context().close();

  const { page, routes, start } = await withPages(tools, 500);
  const session = await page.context().newCDPSession(page);
  const heap = async () => {
    for (let pass = 0; pass < 2; pass++) await session.send('HeapProfiler.collectGarbage');
    const { usedSize, embedderHeapUsedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
    return (usedSize + embedderHeapUsedSize + backingStorageSize) / 1e6;
  };
  const visitPages = (from, to) =>
    page.evaluate(
      async ([routes, from]) => {
        for (const [index, route] of routes.entries()) {
          location.hash = route;
          while (document.querySelector('[aria-label="Page title"]')?.value !== `Page ${from + index}`)
            await new Promise(requestAnimationFrame);
        }
        // So that both readings include what a page loads once it has been open for a moment.
        await new Promise((resolve) => setTimeout(resolve, 4000));
      },
      [routes.slice(from, to), from],
    );
  await start();
  await visitPages(0, 20);
  const early = await heap();
  await visitPages(20, 500);
  compare('memory after 500 pages, to that after 20', await heap(), early, { atMost: 1.3, unit: 'MB' });
  await page.context().close();
}
