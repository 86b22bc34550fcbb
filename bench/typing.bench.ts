import { EditorState } from 'prosemirror-state';
import { EditorView } from 'prosemirror-view';
import { randomId } from '../src/app/core/bytes/ids';
import { PeerJsTransport } from '../src/app/core/links/peerjs/peerjs-transport';
import { readMarkdown } from '../src/app/core/markdown/read-markdown';
import { TestDevice } from '../src/app/core/testing/test-device';
import { until } from '../src/app/core/testing/until';
import { nodes, schema } from '../src/app/core/text/model/schema';
import { flatten } from '../src/app/core/text/projection/flatten';
import { compare, limit, median, nextFrame, percentile } from './measure';
import { addPages } from './notebooks';
import { rawChannels } from './raw-channels';
import { openApp, seeded } from './real-app';
import { openTiptap, tiptapState } from './tiptap';

const LINE = 'The quick brown fox jumps over the lazy dog, and then it rests for a while in the shade.';
const CONTENT = '[aria-label="Page content"]';
const [TURNS, KEYS, KEY_EVERY_MS] = [5, 15, 120];
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** As large as the app's page, and under the app's own styles. */
function stage() {
  const element = document.body.appendChild(document.createElement('div'));
  element.className = 'scroller';
  element.style.cssText = 'position: fixed; inset: 0; padding: 0 304px; overflow: auto; contain: strict';
  return element;
}

/** All that the main thread does for a key, drawing and saving included, at the pace of quick typing. */
async function costOfKeys(root) {
  const page = root.ownerDocument;
  const scroller = root.closest('.scroller');
  scroller.scrollTop = scroller.scrollHeight / 2;
  await pause(300);
  const paragraph = [400, 412, 424].map((y) => page.elementFromPoint(640, y).closest('p, td')).find(Boolean);
  const index = [...root.querySelectorAll('p, td')].indexOf(paragraph);
  const { length } = paragraph.textContent;
  root.focus({ preventScroll: true });
  page.getSelection().collapse(paragraph.firstChild, 4);
  await pause(1500);
  const before = await window.busyMs();
  const send = (type) =>
    root.dispatchEvent(new page.defaultView.KeyboardEvent(type, { key: 'x', bubbles: true }));
  for (let key = 0; key < KEYS; key++) {
    send('keydown');
    page.execCommand('insertText', false, 'x');
    send('keyup');
    await pause(KEY_EVERY_MS);
  }
  const cost = ((await window.busyMs()) - before) / KEYS;
  if (root.querySelectorAll('p, td')[index].textContent.length !== length + KEYS)
    throw new Error('An editor did not take every key.');
  return cost;
}

async function longPage(size) {
  const lines = Array(size).fill(LINE);
  const [short, long] = await seeded(async (device) => {
    const first = await device.createNotebook();
    return [first, ...(await addPages(device, first, 1, () => lines.join('\n')))].map(
      ({ notebook, document }) => `/n/${notebook}/${document}`,
    );
  });
  const [state, doc] = [
    tiptapState(lines),
    nodes.doc.create(
      null,
      lines.map((line) => nodes.paragraph.create(null, schema.text(line))),
    ),
  ];
  const results = {
    ours: { opening: [], keys: [] },
    bare: { opening: [], keys: [] },
    tiptap: { opening: [], keys: [] },
  };
  const measure = async ({ opening, keys }, open) => {
    await pause(300);
    const start = performance.now();
    const root = await open();
    await nextFrame();
    opening.push(performance.now() - start);
    keys.push(await costOfKeys(root));
  };
  for (let turn = 0; turn < TURNS; turn++) {
    const app = await openApp(short, CONTENT);
    const sheet = document.head.appendChild(
      Object.assign(document.createElement('link'), {
        rel: 'stylesheet',
        href: app.window.document.styleSheets[0].href,
      }),
    );
    await measure(
      results.ours,
      () => (
        (app.window.location.hash = long),
        until(() => app.window.document.querySelector(`${CONTENT}:has(p + p)`))
      ),
    );
    app.close();
    const element = stage();
    let editor;
    await measure(
      results.bare,
      () =>
        (editor = new EditorView(element, {
          state: EditorState.create({ doc }),
          attributes: { class: 'prose' },
        })).dom,
    );
    editor.destroy();
    await measure(results.tiptap, () => (editor = openTiptap(element, state, { class: 'prose' })).view.dom);
    editor.destroy();
    [element, sheet].forEach((each) => each.remove());
  }
  const { ours, bare, tiptap } = results;
  compare(
    `${size} paragraphs, all work for a key, to bare ProseMirror`,
    median(ours.keys),
    median(bare.keys),
    { atMost: 1.3 },
  );
  compare(`${size} paragraphs, all work for a key, to Tiptap`, median(ours.keys), median(tiptap.keys), {
    atMost: 1,
  });
  if (size === 10_000)
    compare(`${size} paragraphs, opening, to Tiptap`, median(ours.opening), median(tiptap.opening), {
      atMost: 1,
    });
}

/** One long list or table, against a page of paragraphs. */
async function longBlocks() {
  const row = (cell) => `|${` ${cell} |`.repeat(8)}\n`;
  const sources = {
    '5000 paragraphs': `${LINE}\n\n`.repeat(5000),
    'a list of 5000 tasks': `- [ ] ${LINE}\n`.repeat(5000),
    'a table of 1000 × 8': row('Head') + row('-') + row('Quick fox').repeat(999),
  };
  const routes = await seeded(async (device) => {
    const keys = await addPages(device, await device.createNotebook(), 3, (index) =>
      flatten(readMarkdown(Object.values(sources)[index])),
    );
    return keys.map(({ notebook, document }) => `/n/${notebook}/${document}`);
  });
  const costs = routes.map(() => []);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [index, route] of routes.entries()) {
      const app = await openApp(route, `${CONTENT}:has(p, td)`);
      costs[index].push(await costOfKeys(app.element));
      app.close();
    }
  }
  const [base, ...others] = Object.keys(sources);
  others.forEach((name, index) =>
    compare(`${name}, all work for a key, to ${base}`, median(costs[index + 1]), median(costs[0]), {
      atMost: 1.5,
    }),
  );
}

/** From an edit on the bus of one device until it is laid out in the built app on another. */
async function toPeer() {
  const signalling = new URL('/signal/', window.twinleafServer);
  const guest = new TestDevice(null, randomId());
  const page = await seeded(async (device) => {
    const first = await device.createNotebook();
    guest.network = device.network;
    await (await guest.start()).join(device, first);
    await device.do({ type: 'settings.change', values: { signalling: signalling.href, iceServers: [] } });
    return first;
  });
  guest.network = {
    transportFor: (id) => new PeerJsTransport(id, async () => ({ signalling, iceServers: [] })),
  };
  await guest.restart();
  const app = await openApp(`/n/${page.notebook}/${page.document}`, CONTENT);
  await guest.open(page);
  await until(() => guest.workspace.copies.of(page.notebook).length && guest.state.connected.length);
  const [near, far, close] = await rawChannels();
  const [ours, raw] = [[], []];
  for (let key = 0; key < 200; key++) {
    await pause(60);
    let start = performance.now();
    await new Promise((resolve) => ((far.onmessage = resolve), near.send(new Uint8Array(200))));
    raw.push(performance.now() - start);
    await pause(60);
    start = performance.now();
    const shown = new Promise((resolve) =>
      new MutationObserver((_, observer) => resolve(observer.disconnect())).observe(app.element, {
        subtree: true,
        characterData: true,
        childList: true,
      }),
    );
    await Promise.all([guest.append(page, 'x'), shown]);
    void app.element.offsetHeight;
    ours.push(performance.now() - start);
  }
  compare(
    'an edit to a peer’s laid-out page, 95th percentile, to a raw channel',
    percentile(ours, 0.95),
    percentile(raw, 0.95),
  );
  limit('the difference', percentile(ours, 0.95) - percentile(raw, 0.95), 16.7, 'ms');
  [close, app.close, () => guest.workspace.close()].forEach((end) => end());
}

export async function run() {
  await toPeer();
  for (const size of [1000, 10_000]) await longPage(size);
  await longBlocks();
}
