import { deleteDB, openDB } from 'idb';
import { PLAIN_BOX } from '../canvas/box';
import { newNotebookId } from '../identity/grant';
import { imported } from '../interchange/testing/files';
import { writeMarkdown } from '../markdown/write-markdown';
import { dayOf } from '../notebook/fixed-nodes';
import { contentOf } from '../notebook/page-content';
import { documentKey } from '../storage/document-key';
import { useDevices } from '../testing/test-device';
import { until } from '../testing/until';
import { Lookups } from './lookups';
import { renameTag, setProperty, setTask } from './page-edits';
import { arranged, columnsOf, settingsIn } from './page-table';

const NOTES = {
  'Home/Café.md':
    '---\ntags: [food/sweet]\nowner: Zanzibar\nsize: 10\n---\n\nCrème brûlée for the [[Garden]] party #plan\n\n- [ ] buy sugar\n- [x] done already\n',
  'Home/Garden.md':
    '---\nsize: 9\n---\n\n| a | tablecell |\n| - | - |\n\n```js\nconst snake_case = a <b> (c)\n```\n\nthe party garden #food ![](seedlist.png)\n',
  'Home/seedlist.png': 'picture',
  'Away/Scripts.md':
    '我们今天去图书馆看书\n\n東京タワーへ行きました\n\nฉันชอบกินข้าวผัด\n\nΕΛΛΆΔΑ Straße [[Café]]\n',
  'Away/Board.canvas': JSON.stringify({
    nodes: [{ id: 'a', type: 'text', text: 'in a canvasbox', ...PLAIN_BOX }],
  }),
};

describe('the index', () => {
  const device = useDevices();
  let [home, notebook, index, ids] = [];
  const open = async (owner = home) => {
    const lookups = new Lookups(owner.name, { changed: () => undefined, pdfText: async () => null });
    await lookups.update([{ notebook, branch: 'main' }], null);
    return lookups;
  };
  const found = (query, lookups = index) => lookups.search(query, null).map(({ title }) => title);
  const keyOf = (title) => documentKey(notebook, ids[title]);
  const markdownOf = async (title) => (
    await home.workspace.saved(),
    home.workspace.log.read(keyOf(title), (doc) => writeMarkdown(contentOf(doc)))
  );

  beforeEach(async () => {
    home = await device();
    notebook = newNotebookId(home.id);
    const { bundles, file } = await imported(NOTES);
    ids = Object.fromEntries(file.pages.map(({ id, title }) => [title, id]));
    await home.do({ type: 'notebook.import', notebook, bundle: bundles[0] });
    const nowhere = { side: 'before', character: null };
    await home.do({
      type: 'comment.add',
      document: keyOf('Garden'),
      id: 'c',
      thread: 't',
      body: 'a remarkable comment',
      range: { text: 'text', from: nowhere, to: nowhere, quote: '' },
    });
    index = await open();
  });

  it('finds every kind of content, in every script', () => {
    const expected = {
      Café: ['CREME brulee', 'zanzibar', 'brûl', 'zanzibra', 'zanzbar', 'sugar'],
      Garden: ['tablecell', 'snake_case', 'seedlist', 'remarkable'],
      Scripts: ['图书馆', '书', 'タワー', 'ﾀﾜｰ', 'ข้าว', 'ελλαδα', 'strasse'],
      Board: ['canvasbox', 'board'],
    };
    for (const [title, queries] of Object.entries(expected))
      for (const query of queries) expect(found(query)).withContext(query).toEqual([title]);
    expect(['书图', 'xylophone'].flatMap((query) => found(query))).toEqual([]);
  });

  it('ranks titles first, and marks the match', () => {
    expect(found('garden')).toEqual(['Garden', 'Café']);
    expect(index.search('brulee', null)[0].snippet).toEqual([
      'Crème ',
      'brûlée',
      ' for the Garden party #plan',
    ]);
  });

  it('knows phrases, exclusions, tags and places', () => {
    const queries = [
      '"party garden"',
      'party -sugar',
      'tag:food/sweet',
      'tag:food -tag:plan',
      'cafe in:away',
      'party -"garden party"',
    ];
    expect(queries.map((query) => found(query).join())).toEqual([
      'Garden',
      'Garden',
      'Café',
      'Garden',
      'Scripts',
      'Garden',
    ]);
  });

  it('takes punctuation and markup as text', () => {
    expect(['"<b> (c)"', 'const a <b>', '='].map((query) => found(query).join())).toEqual([
      'Garden',
      'Garden',
      'Garden',
    ]);
    expect(
      ['.*', '\\', '[^', '"', '__proto__', 'tag:', '<img onerror>', '\ud800'].flatMap((query) =>
        found(query),
      ),
    ).toEqual([]);
  });

  it('drops a trashed page, and follows a rename', async () => {
    await home.do({ type: 'node.trash', notebook, node: ids['Scripts'] });
    await home.do({
      type: 'node.rename',
      notebook,
      node: ids['Garden'],
      title: 'Orchard',
      formerly: 'Garden',
    });
    await index.update([{ notebook, branch: 'main' }], [documentKey(notebook, 'outline')]);
    expect([found('图书馆'), found('orchard')]).toEqual([[], ['Orchard']]);
    expect(index.backlinks(notebook, ids['Garden']).map(({ passages }) => passages[0].words)).toEqual([
      'Crème brûlée for the Garden party #plan',
    ]);
  });

  it('repairs itself when it is stale, damaged or missing', async () => {
    await home.append(keyOf('Scripts'), ' latecomer');
    await home.workspace.saved();
    const connection = await openDB(`${home.name}.search`);
    await connection.put('entries', { key: `${notebook}/${ids['Café']}`, passages: 7 });
    connection.close();
    const repaired = await open();
    expect([found('latecomer', repaired), found('sugar', repaired)]).toEqual([['Scripts'], ['Café']]);
    await deleteDB(`${home.name}.search`);
    expect(found('sugar', await open())).toEqual(['Café']);
  });

  it('lists tags, and renames one with those below it', async () => {
    expect(index.tags(notebook).map(({ name, pages }) => `${name} ${pages}`)).toEqual([
      'food 2',
      'food/sweet 1',
      'plan 1',
    ]);
    for (const { title } of index.rows(notebook, '#food'))
      renameTag(home.workspace, keyOf(title), 'food', 'meals');
    expect(await markdownOf('Café')).toContain('tags: [meals/sweet]');
    expect(await markdownOf('Garden')).toContain('garden #meals !');
  });

  it('gathers open tasks, and edits pages that are not open', async () => {
    const [{ passages }, ...others] = index.openTasks();
    expect([passages.map(({ words }) => words), others]).toEqual([['buy sugar'], []]);
    setTask(home.workspace, keyOf('Café'), passages[0], true);
    setProperty(home.workspace, keyOf('Scripts'), 'due', '2027-01-02');
    expect(await markdownOf('Café')).toContain('- [x] buy sugar');
    expect(await markdownOf('Scripts')).toMatch(/^---\ndue: 2027-01-02\n---\n\n我们/);
  });

  it('gives rows to sort and filter', () => {
    const rows = index.rows(notebook, '#food');
    const titles = (yaml) =>
      arranged(rows, settingsIn(yaml))
        .map(({ title }) => title)
        .join();
    expect(
      [
        'sort: size',
        'sort: -size',
        'filter: size < 10',
        'filter: Owner = zanzibar, caf',
        'filter: tags != food/sweet',
      ].map(titles),
    ).toEqual(['Garden,Café', 'Café,Garden', 'Garden', 'Café', 'Garden']);
    expect(columnsOf(settingsIn('columns: [due:date]'), rows).map(({ type }) => type)).toEqual([
      'date',
      'text',
      'text',
      'number',
    ]);
  });
});

describe('the Today page', () => {
  const device = useDevices();

  it('is one page with both texts when two devices have made it apart', async () => {
    const [a, b] = [await device(), await device()];
    const first = await a.createNotebook();
    await b.join(a, first);
    await until(async () => (await b.outline(first.notebook)).name);
    a.network.cut(a.id, b.id);
    const { id, title } = dayOf(new Date(2027, 0, 2));
    const today = { ...first, document: id };
    for (const [each, text] of [
      [a, 'aaa'],
      [b, 'bbb'],
    ]) {
      await each.do({ type: 'node.day', notebook: first.notebook, node: id, title });
      await each.append(today, text);
      await each.do({
        type: 'node.rename',
        notebook: first.notebook,
        node: id,
        title: title + text[0],
        typing: true,
      });
    }
    a.network.heal();
    await until(
      async () =>
        (await a.text(today)).length === 6 && (await a.outline(first.notebook)).titleOf(id).length === 12,
    );
    const outline = await a.outline(first.notebook);
    expect(await a.text(today)).toMatch(/aaabbb|bbbaaa/);
    expect(Array.from(outline.tree.walk(), ({ node }) => outline.labelOf(node.id)).join()).toMatch(
      /^Notes,Untitled,Journal,2027-01-02(ab|ba)$/,
    );
  });
});
