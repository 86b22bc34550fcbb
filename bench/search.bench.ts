import { documentOfBundle } from '../src/app/core/interchange/bundle/bundle';
import { storedBundle } from '../src/app/core/interchange/stored-bundle';
import { textOf } from '../src/app/core/notebook/block-page';
import { Database } from '../src/app/core/storage/database';
import { until } from '../src/app/core/testing/until';
import { compare, limit, median, nextFrame, percentile } from './measure';
import { wordOf } from './prose';
import { openApp, watchLongTasks } from './real-app';
import { seed } from './seed';

/** Common, middling and rare words, pairs of them, and one with a typo. */
const QUERIES = [3, 40, 700, 9000, 25_000]
  .flatMap((rank) => [wordOf(rank), `${wordOf(rank + 1)} ${wordOf((rank * 7) % 900)}`])
  .concat(`q${wordOf(8000)}`);

/** Reads every stored page in one request, and looks for a word in its text. */
async function scanning(id) {
  const start = performance.now();
  const database = new Database('twinleaf');
  const bundle = await storedBundle(database, { id, name: '' }, []);
  if (
    ![...bundle.documents.keys()].filter((page) =>
      textOf(documentOfBundle(bundle, page)).toString().toLowerCase().includes(QUERIES[4]),
    ).length
  )
    throw new Error('The scan found nothing.');
  database.disconnect();
  return performance.now() - start;
}

async function searching(count) {
  const [route] = await seed(count);
  const [, , notebook] = route.split('/');
  const scan = await scanning(notebook);
  const app = await openApp(route, '[aria-label="Page content"]');
  const find = (selector) => app.window.document.querySelector(selector);
  find('button.search').click();
  await until(() => find('tl-index-status')?.textContent);
  await nextFrame();
  const [longTasks, start] = [watchLongTasks(), performance.now()];
  while (find('tl-index-status').textContent) await new Promise((resolve) => setTimeout(resolve, 100));
  const indexing = { time: performance.now() - start, longTasks: longTasks() };

  const [field, list, times] = [find('[role=combobox]'), find('#search-results'), []];
  for (const query of QUERIES) {
    for (let length = 1; length <= query.length; length++) {
      await nextFrame();
      const pressed = performance.now();
      field.value = query.slice(0, length);
      field.dispatchEvent(new Event('input'));
      await new Promise((resolve) =>
        new MutationObserver((_, observer) => (observer.disconnect(), resolve())).observe(list, {
          attributeFilter: ['data-query'],
        }),
      );
      void list.offsetHeight;
      times.push(performance.now() - pressed);
    }
    if (!list.childElementCount && !query.includes(' ')) throw new Error(`Nothing was found for ${query}.`);
  }
  app.close();
  return { scan, times, indexing };
}

export async function run() {
  const [few, many] = [await searching(1000), await searching(10_000)];
  compare('10,000 pages: scanning them, to the median key', many.scan, median(many.times), { atLeast: 20 });
  compare(
    '95th percentile of a key, 10,000 pages to 1,000',
    percentile(many.times, 0.95),
    percentile(few.times, 0.95),
    { atMost: 3 },
  );
  limit(
    `indexing 10,000 pages, which took ${Math.round(many.indexing.time / 1000)} s`,
    many.indexing.longTasks,
    0,
    'long tasks',
  );
}
