import fc from 'fast-check';
import { randomId } from '../bytes/ids';
import { PLAIN_BOX } from '../canvas/box';
import { newItemId } from '../canvas/sheet-edits';
import { newNotebookId } from '../identity/grant';
import { readMarkdown } from '../markdown/read-markdown';
import { EVERYTHING } from '../markdown/testing/everything';
import { seedPage } from '../notebook/block-page';
import { useDevices } from '../testing/test-device';
import { flatten } from '../text/projection/flatten';
import { storedBundle } from './stored-bundle';
import { imported, jsonOfBundle } from './testing/files';
import { backupOf } from './write/backup';
import { vaultFiles, vaultPlan } from './write/vault';

const markdown = fc
  .subarray(EVERYTHING.split('\n\n').slice(1), { minLength: 1 })
  .map((blocks) => blocks.join('\n\n'));
const whole = fc.integer({ min: -500, max: 500 });
const stroke = fc.record({
  nib: fc.constantFrom('pen', 'highlighter', 'path'),
  colour: fc.constantFrom('', 'red'),
  fill: fc.constant(''),
  width: fc.constant(6),
  points: fc.array(fc.record({ x: whole, y: whole, pressure: fc.constantFrom(0, 1) }), { minLength: 1 }),
});
const pages = fc.array(
  fc.record({
    title: fc.string({ unit: 'grapheme' }),
    canvas: fc.boolean(),
    nested: fc.boolean(),
    trashed: fc.boolean(),
    markdown,
    ink: fc.array(stroke, { maxLength: 3 }),
    boxes: fc.array(fc.record({ x: whole, y: whole, markdown }), { maxLength: 2 }),
  }),
  { minLength: 1, maxLength: 4 },
);

async function filled(device, wanted) {
  const { workspace } = device;
  const first = await device.createNotebook();
  const { notebook } = first;
  const section = (await device.outline(notebook)).tree.get(first.document).parent;
  let last = first.document;
  await workspace.attachments.add(notebook, new Blob(['bytes']), 'file.bin');
  for (const page of wanted) {
    const document = { ...first, document: randomId() };
    const node = document.document;
    await device.do({
      type: 'node.create',
      notebook,
      node,
      kind: page.canvas ? 'canvas' : 'page',
      title: page.title,
      to: { parent: page.nested ? last : section, index: 0 },
    });
    const edits = [
      ...page.ink.map((ink) => ({ do: 'draw', id: newItemId(), ink })),
      ...page.boxes.map(({ x, y, markdown }) => ({
        do: 'add box',
        id: newItemId(),
        box: { ...PLAIN_BOX, x, y },
        tokens: flatten(readMarkdown(markdown)),
      })),
    ];
    if (page.canvas) await device.do({ type: 'sheet.edit', document, edits });
    else
      await workspace.documents.edit(
        document,
        ({ doc }) => (doc.getText('text').delete(0, 1), seedPage(doc, flatten(readMarkdown(page.markdown)))),
      );
    const nowhere = { side: 'before', character: null };
    await device.do({
      type: 'comment.add',
      document,
      id: randomId(),
      thread: 't',
      body: page.title,
      range: { text: 'text', from: nowhere, to: nowhere, quote: 'q' },
    });
    if (page.trashed) await device.do({ type: 'node.trash', notebook, node });
    last = node;
  }
  return first;
}

const bundleOf = ({ workspace }, notebook) =>
  storedBundle(workspace.database, workspace.library.get(notebook), []);
const readable = (file) =>
  JSON.parse(
    JSON.stringify({ ...file, notebook: file.notebook.name, history: null }, (key, value) =>
      /^(state|checksum)$/.test(key) ? undefined : value,
    ),
  );

describe('a notebook that is exported and imported', () => {
  const device = useDevices();

  it('is equal, from its states and from its readable fields alone', async () => {
    const [home, away] = [await device(), await device()];
    const property = fc.asyncProperty(pages, async (wanted) => {
      const file = await jsonOfBundle(await bundleOf(home, (await filled(home, wanted)).notebook));
      for (const source of [
        file,
        { ...readable(file), notebook: { name: file.notebook.name }, history: undefined },
      ]) {
        const notebook = newNotebookId(away.id);
        await away.do({
          type: 'notebook.import',
          notebook,
          bundle: (await imported({ 'a.json': JSON.stringify(source) })).bundles[0],
        });
        expect(readable(await jsonOfBundle(await bundleOf(away, notebook)))).toEqual(readable(file));
      }
    });
    await fc.assert(property, { seed: 6, numRuns: 12 });
  });

  it('merges into the notebook that it came from, and doubles nothing', async () => {
    const home = await device();
    const page = await home.createNotebook();
    await home.append(page, 'one');
    const json = JSON.stringify(await jsonOfBundle(await bundleOf(home, page.notebook)));
    await home.append(page, ' two');
    const [bundle] = (await imported({ 'a.json': json })).bundles;
    expect(bundle.origin).toBe(page.notebook);
    await home.do({ type: 'notebook.import', notebook: page.notebook, bundle });
    expect(await home.text(page)).toBe('one two');
    expect((await home.outline(page.notebook)).tree.all().length).toBe(2);
  });

  it('needs its passphrase when it has one', async () => {
    const { bundles } = await imported({ 'a.md': 'marker ![](b.png)', 'b.png': 'picture' });
    const backup = await backupOf([async () => bundles[0]], 'right', () => undefined);
    await expectAsync(imported({ backup }, { passphrase: 'wrong' })).toBeRejectedWithError(
      /passphrase is wrong/,
    );
    const { pages, file } = await imported({ backup }, { passphrase: 'right' });
    expect([pages['a'].slice(0, 6), atob(file.attachments[0].data)]).toEqual(['marker', 'picture']);
  });

  it('gives a vault back as it came', async () => {
    const vault = {
      'Everything.md': EVERYTHING,
      'deep/Page.md': '![](../pics/a.png) [up](../Everything.md)\n',
      'pics/a.png': 'picture',
    };
    const files = [...vaultFiles(vaultPlan((await imported(vault)).bundles[0], null), () => undefined)];
    const texts = await Promise.all(
      files.map(async ({ path, content }) => [path, await new Blob([content]).text()]),
    );
    expect(Object.fromEntries(texts)).toEqual(vault);
  });
});
