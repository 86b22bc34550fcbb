import * as Y from 'yjs';
import { randomId } from '../../core/bytes/ids';
import { readMarkdown } from '../../core/markdown/read-markdown';
import { seedPage } from '../../core/notebook/block-page';
import { TestDevice } from '../../core/testing/test-device';
import { MemoryNetwork } from '../../core/links/testing/memory-network';
import { useLanes } from '../../core/text/flat/lanes';
import { flatten } from '../../core/text/projection/flatten';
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
  });
  afterEach(() => editors.splice(0).forEach((editor) => editor.close()));
  afterAll(() => device.workspace.close());

  return async (markdown, clients) => {
    const seed = new Y.Doc();
    seedPage(seed, flatten(readMarkdown(markdown)));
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

export function exchange(...copies) {
  const pages = copies.map(({ editor }) => editor.page);
  const updates = pages.map(({ doc }) => Y.encodeStateAsUpdate(doc));
  for (const page of pages) updates.forEach((update) => page.receive(update));
}
