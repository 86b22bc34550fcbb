import * as Y from 'yjs';
import { randomId } from '../../core/bytes/ids';
import { readMarkdown } from '../../core/markdown/read-markdown';
import { seedPage } from '../../core/notebook/block-page';
import { TestDevice } from '../../core/testing/test-device';
import { MemoryNetwork } from '../../core/links/testing/memory-network';
import { useLanes } from '../../core/text/flat/lanes';
import { flatten } from '../../core/text/projection/flatten';
import { markdown } from '../clipboard/engines';
import { TestEditor } from './test-editor';

/**
 * Call it in a `describe`. Gives a function that opens real editors on copies of one page, one for each client that is
 * named. The copies hear nothing of each other until `exchange`.
 */
export function useCopies() {
  let device, key;
  const editors = [];
  beforeAll(async () => {
    device = await new TestDevice(new MemoryNetwork(), `test-${randomId()}`).start();
    key = await device.createNotebook();
    await markdown();
  });
  afterEach(() => editors.splice(0).forEach((editor) => editor.close()));
  afterAll(() => device.workspace.close());

  return async (start, clients) => {
    const seed = new Y.Doc();
    seedPage(seed, flatten(readMarkdown(start)));
    const copies = [];
    for (const client of clients) {
      const copy = { ...key, document: randomId() };
      const page = await device.open(copy);
      page.doc.clientID = client;
      useLanes(page.doc);
      page.receive(Y.encodeStateAsUpdate(seed));
      copies.push(await TestEditor.on(device, copy));
    }
    editors.push(...copies);
    return copies;
  };
}

/** Each hears of the others at the same moment, so that all repair at once, and again until nobody has more to say. */
export async function exchange(...copies) {
  const pages = copies.map(({ editor }) => editor.page);
  const states = () => pages.map(({ doc }) => String(Y.encodeSnapshot(Y.snapshot(doc))));
  for (let round = 0; new Set(states()).size > 1; round++) {
    if (round > 6) throw new Error('The repairs do not end.');
    const updates = pages.map(({ doc }) => Y.encodeStateAsUpdate(doc));
    for (const page of pages) updates.forEach((update) => page.receive(update));
    // A repair waits only for its module, which it asked for before this does.
    await import('../../core/notebook/repair-page');
    await new Promise((resolve) => setTimeout(resolve));
  }
}
