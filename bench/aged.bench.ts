import { TextSelection } from 'prosemirror-state';
import * as Y from 'yjs';
import { seedPage, textOf } from '../src/app/core/notebook/block-page';
import { randomId } from '../src/app/core/bytes/ids';
import { until } from '../src/app/core/testing/until';
import { readTokens } from '../src/app/core/text/flat/stored-text';
import { flatten } from '../src/app/core/text/projection/flatten';
import { project } from '../src/app/core/text/projection/project';
import { strike, twinleaf } from './keys';
import { compare, median, nextFrame } from './measure';
import { openApp, seeded } from './real-app';

const [KEYS, TURNS] = [150, 9];
const CONTENT = '[aria-label="Page content"]';

/** The state of a page after each edit of the trace, with a block for each line, and of a fresh one with that text. */
async function states(response) {
  const { txns } = await new Response(response.body.pipeThrough(new DecompressionStream('gzip'))).json();
  const [aged, fresh] = [new Y.Doc(), new Y.Doc()];
  seedPage(aged);
  const text = textOf(aged);
  for (const [at, removed, added] of txns.flatMap(({ patches }) => patches)) {
    text.delete(at + 1, removed);
    [...added].forEach((character, index) =>
      character === '\n'
        ? text.insertEmbed(at + 1 + index, new Y.Map())
        : text.insert(at + 1 + index, character),
    );
  }
  seedPage(fresh, flatten(project(readTokens(text))));
  return { length: text.length, both: [aged, fresh].map((doc) => Y.encodeStateAsUpdate(doc)) };
}

async function keys({ both, length }) {
  const editors = [];
  for (const state of both)
    editors.push(await twinleaf((page) => Y.applyUpdate(page, state), Math.round(length * 0.9) - 200));
  const times = editors.map(() => ({ local: [], remote: [] }));
  for (const { view } of editors) {
    const { doc, tr } = view.state;
    view.dispatch(
      tr.setSelection(TextSelection.near(doc.resolve(Math.round(doc.content.size * 0.9)))).scrollIntoView(),
    );
  }
  for (let count = 0; count < KEYS; count++)
    for (const [index, editor] of editors.entries()) await strike(editor, times[index]);
  for (const { view } of editors) view.dom.parentElement.remove();
  compare('a key, aged to fresh', ...times.map(({ local }) => median(local)), { atMost: 2 });
  compare('a peer’s key, aged to fresh', ...times.map(({ remote }) => median(remote)), { atMost: 2 });
}

async function opening({ both }) {
  const [short, ...routes] = await seeded(async (device) => {
    const pages = [await device.createNotebook()];
    for (const bytes of both) {
      const document = await device.addPage(pages[0], '');
      await device.do({ type: 'change', id: randomId(), document, bytes, origin: { kind: 'import' } });
      pages.push(document);
    }
    return pages.map(({ notebook, document }) => `/n/${notebook}/${document}`);
  });
  const times = routes.map(() => []);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [index, route] of routes.entries()) {
      const app = await openApp(short, CONTENT);
      await new Promise((resolve) => setTimeout(resolve, 1500));
      const start = performance.now();
      app.window.location.hash = route;
      await until(() => app.window.document.querySelector(`${CONTENT}:has(p + p + p)`));
      await nextFrame();
      times[index].push(performance.now() - start);
      app.close();
    }
  }
  compare('opening in the app, aged to fresh', ...times.map(median), { atMost: 1.5 });
}

export async function run() {
  const response = await fetch('/data/traces/automerge-paper.json.gz');
  if (!response.ok) return console.info('  Not measured: the data set “traces” is absent.');
  const pages = await states(response);
  await keys(pages);
  await opening(pages);
}
