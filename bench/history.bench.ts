import { randomId } from '../src/app/core/bytes/ids';
import { historySize } from '../src/app/core/history/prune';
import { MemoryNetwork } from '../src/app/core/links/testing/memory-network';
import { textOf } from '../src/app/core/notebook/block-page';
import { TestDevice } from '../src/app/core/testing/test-device';
import { compare, median } from './measure';
import { addPages } from './notebooks';
import { prose } from './prose';

async function notebookOf(count, text) {
  const device = await new TestDevice(new MemoryNetwork(), randomId()).start();
  const first = await device.createNotebook();
  const pages = await addPages(device, first, count, text);
  const act = async (action) => {
    const start = performance.now();
    await device.do({ notebook: first.notebook, branch: 'main', ...action });
    return performance.now() - start;
  };
  await act({ type: 'history.commit', message: 'All' });
  return { device, pages, act, commits: [], drafts: [] };
}

export async function run() {
  const both = [
    await notebookOf(10_000, (index) => prose(index, 50)),
    await notebookOf(100, (index) => prose(index, 50)),
  ];
  for (let round = 0; round < 30; round++) {
    for (const { device, pages, act, commits, drafts } of both) {
      await device.append(pages[round], ' more');
      await device.workspace.saved();
      commits.push(await act({ type: 'history.commit', message: 'One page' }));
      drafts.push(await act({ type: 'history.draft', name: 'Draft' }));
    }
  }
  compare('committing one page, 10,000 pages to 100', ...both.map(({ commits }) => median(commits)), {
    atMost: 2,
  });
  compare('making a branch, 10,000 pages to 100', ...both.map(({ drafts }) => median(drafts)), { atMost: 2 });

  const text = Array.from({ length: 250 }, (_, line) => prose(line, 100))
    .join('\n')
    .slice(0, 100_000);
  const { device, pages, act } = await notebookOf(1, () => text);
  for (let round = 0; round < 200; round++) {
    await device.workspace.documents.edit(pages[0], (page) =>
      page.transact((doc) => {
        const at = 1 + ((round * 7919) % 99_000);
        textOf(doc).delete(at, 5);
        textOf(doc).insert(at, 'a small edit');
      }),
    );
    await act({ type: 'history.commit', message: `Edit ${round}` });
  }
  const history = await device.workspace.history.load();
  const { notebook } = pages[0];
  const log = await history.log({ notebook, branch: 'main' });
  if (
    log.length !== 201 ||
    [device, ...both.map((each) => each.device)].some(({ problems }) => problems.length)
  )
    throw new Error('A commit or a branch failed.');
  compare(
    '200 commits, to their page',
    ((await historySize(history, notebook)) + JSON.stringify(log).length) / 1000,
    text.length / 1000,
    { atMost: 10, unit: 'KB' },
  );
}
