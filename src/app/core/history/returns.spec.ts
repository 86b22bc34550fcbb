import { firstValueFrom } from 'rxjs';
import * as Y from 'yjs';
import { randomId } from '../bytes/ids';
import { mapsOf } from '../canvas/sheet-maps';
import { readMarkdown } from '../markdown/read-markdown';
import { EVERYTHING } from '../markdown/testing/everything';
import { writeMarkdown } from '../markdown/write-markdown';
import { seedPage } from '../notebook/block-page';
import { threadsOf } from '../notebook/comments';
import { returnsIn } from '../notebook/departures';
import { dayOf, JOURNAL, TEMPLATES } from '../notebook/fixed-nodes';
import { Outline } from '../notebook/outline';
import { contentOf } from '../notebook/page-content';
import { useDevices } from '../testing/test-device';
import { until } from '../testing/until';
import { flatten } from '../text/projection/flatten';
import { restorePage } from './restore';

describe('a page that has departed', () => {
  const device = useDevices();
  let a, b, first, page, section, notebook;
  const shownOn = async (each) => {
    const outline = await each.outline(notebook);
    return Array.from(
      outline.tree.walk(),
      ({ node, depth }) => '>'.repeat(depth) + outline.titleOf(node.id),
    ).join(' ');
  };
  const allShow = (titles, all = [a, b]) =>
    until(async () => (await Promise.all(all.map(shownOn))).every((each) => each === titles));
  const erase = async (on, node) => {
    await on.do({ type: 'node.trash', notebook, node });
    await on.do({ type: 'history.erase', ...page, node });
  };
  const moveSectionTo = ({ notebook: target }) =>
    a.do({
      type: 'node.transfer',
      notebook,
      node: section,
      target,
      copy: randomId(),
      to: { parent: null, index: 0 },
    });
  /** Lets each do all that it would do by itself in time. */
  const calm = async (...all) => {
    for (const { workspace } of all) await (await workspace.history.load()).catchUp(page);
  };
  const apart = () => a.network.cut(a.id, b.id);
  const inStep = () => until(() => [a, b].every(({ workspace }) => workspace.copies.of(notebook).length));
  beforeEach(async () => {
    [a, b] = [await device(), await device()];
    ({ notebook } = first = await a.createNotebook());
    await a.do({ type: 'settings.change', values: { name: 'Laptop' } });
    section = (await a.addPage(first, 'Trips', { kind: 'section', parent: null })).document;
    page = await a.addPage(first, 'Rome', { parent: section });
    await a.addPage(first, 'Oslo', { parent: section });
    await a.append(page, 'seen');
    await b.join(a, first);
    await b.reads(page, 'seen');
    await inStep();
  });
  afterEach(() => expect([...a.problems, ...b.problems]).toEqual([]));

  it('stays away if all of it had been seen', async () => {
    await b.append(page, ' too');
    await a.reads(page, 'seen too');
    await erase(a, page.document);
    await b.reads(page, '');
    await allShow('Notes > Trips >Oslo');
    await calm(a, b);
    expect([await shownOn(a), await shownOn(b), await b.text(page)]).toEqual([
      'Notes > Trips >Oslo',
      'Notes > Trips >Oslo',
      '',
    ]);
  });

  it('is whole in one version of a member, and in none of its eraser', async () => {
    await b.append(page, ' too');
    await a.reads(page, 'seen too');
    await erase(a, page.document);
    await b.reads(page, '');
    await allShow('Notes > Trips >Oslo');
    const before = async (each) => {
      const history = await each.workspace.history.load();
      await history.review(page);
      const kept = history.positionOf(page).checkpoints.filter(({ departures }) => departures);
      return Promise.all(kept.map(({ tree }) => each.text({ ...page, branch: tree })));
    };
    expect([await before(a), await before(b)]).toEqual([[], ['seen too']]);
  });

  it('comes back whole with an edit that was not, and both are told', async () => {
    const whole = new Y.Doc();
    seedPage(whole, flatten(readMarkdown(EVERYTHING)));
    const markdownOn = ({ workspace }) => workspace.log.read(page, (doc) => writeMarkdown(contentOf(doc)));
    await a.workspace.documents.edit(page, (open) => open.transact((doc) => restorePage(doc, whole)));
    await until(async () => (await markdownOn(b)) === (await markdownOn(a)));
    apart();
    await b.append(page, ' unseen');
    const expected = await markdownOn(b);
    await erase(a, page.document);
    a.network.heal();
    await allShow('Notes > Trips >Rome >Oslo');
    for (const each of [a, b]) {
      await until(async () => (await markdownOn(each)) === expected);
      expect(returnsIn(await each.outline(notebook)).get(page.document)).toEqual(
        jasmine.objectContaining({ by: 'Laptop', moved: false }),
      );
    }
    await erase(a, page.document);
    await b.reads(page, '');
    await allShow('Notes > Trips >Oslo');
    await calm(a, b);
    expect(await shownOn(b)).toBe('Notes > Trips >Oslo');
  });

  it('comes back once, if two members each put it back', async () => {
    const c = await device();
    await c.join(a, first);
    await c.reads(page, 'seen');
    for (const [one, other] of [
      [a, b],
      [a, c],
      [b, c],
    ])
      a.network.cut(one.id, other.id);
    await b.append(page, ' b');
    await c.append(page, ' c');
    await erase(a, page.document);
    const bytes = await a.workspace.log.read(page, Y.encodeStateAsUpdate);
    for (const each of [b, c])
      await each.do({
        type: 'change',
        id: randomId(),
        document: page,
        bytes,
        origin: { kind: 'peer', peer: a.id },
      });
    await calm(b, c);
    await Promise.all([b.reads(page, 'seen b'), c.reads(page, 'seen c')]);
    a.network.heal();
    await allShow('Notes > Trips >Rome >Oslo', [a, b, c]);
    for (const each of [a, b, c]) await until(async () => /^seen( b c| c b)$/.test(await each.text(page)));
  });

  it('comes back with its ink, and under a title that was not seen', async () => {
    const ink = { nib: 'pen', colour: 'red', fill: '', width: 2, points: [{ x: 0, y: 0, pressure: 1 }] };
    const canvas = await a.addPage(first, 'Map', { kind: 'canvas', parent: section });
    const strokesOn = ({ workspace }) =>
      workspace.log.read(canvas, (doc) => [...mapsOf(doc).ink.keys()].join());
    await a.do({ type: 'sheet.edit', document: canvas, edits: [{ do: 'draw', id: 'old', ink }] });
    await until(async () => (await strokesOn(b)) === 'old');
    await allShow('Notes > Trips >Rome >Oslo >Map');
    apart();
    await b.do({ type: 'node.rename', notebook, node: canvas.document, title: 'Route' });
    await erase(a, canvas.document);
    a.network.heal();
    await allShow('Notes > Trips >Rome >Oslo >Route');
    await until(async () => (await strokesOn(a)) === 'old');
  });

  it('brings its section back, with a page that was added to that, and no other', async () => {
    apart();
    await b.append(page, ' unseen');
    await b.addPage(first, 'Lima', { parent: section });
    await erase(a, section);
    a.network.heal();
    await allShow('Notes > Trips >Rome >Lima');
    await a.reads(page, 'seen unseen');
  });

  it('comes back out of the trash, if it was moved to another notebook without an edit', async () => {
    const other = await a.createNotebook('Other');
    apart();
    await b.append(page, ' unseen');
    await moveSectionTo(other);
    await calm(a);
    expect(await shownOn(a)).toBe('Notes >');
    a.network.heal();
    await allShow('Notes > Trips >Rome');
    expect([await a.text(page), returnsIn(await a.outline(notebook)).get(page.document).moved]).toEqual([
      'seen unseen',
      true,
    ]);
    await b.do({ type: 'node.trash', notebook, node: page.document });
    await calm(b);
    expect(await shownOn(b)).toBe('Notes > Trips');
  });

  it('is not moved while one of its files is missing', async () => {
    const [other, hash] = [await a.createNotebook('Other'), '0'.repeat(64)];
    await a.workspace.documents.use({ ...page, document: 'outline' }, ({ doc }) =>
      Outline.of(doc).listAttachment(hash, { name: 'map.pdf', size: 1 }),
    );
    await a.append(page, `attachment:${hash}/map.pdf`);
    await moveSectionTo(other);
    expect([a.problems.splice(0), await shownOn(a)]).toEqual([
      [jasmine.stringMatching(/Nothing was moved.*map.pdf/)],
      'Notes > Trips >Rome >Oslo',
    ]);
  });

  it('comes back with the unseen words, if release 1 deleted it', async () => {
    apart();
    await b.append(page, ' unseen');
    await a.workspace.documents.use(page, ({ doc }) => restorePage(doc, new Y.Doc()));
    await a.workspace.documents.use({ ...page, document: 'outline' }, ({ doc }) =>
      Outline.of(doc).remove(page.document),
    );
    a.network.heal();
    await allShow('Notes > Trips >Rome >Oslo');
    expect(await a.text(page)).toBe(' unseen');
  });

  it('is not doubled when its eraser restores it', async () => {
    await a.do({ type: 'history.commit', ...page, message: 'Kept' });
    await inStep();
    apart();
    await b.append(page, ' unseen');
    await erase(a, page.document);
    const [{ tree }] = await (await a.workspace.history.load()).log(page);
    await a.do({ type: 'history.restore', ...page, tree, page: page.document });
    a.network.heal();
    await until(async () => (await a.text(page)) === (await b.text(page)));
    await calm(a, b);
    expect((await b.text(page)).match(/unseen|seen/g).sort()).toEqual(['seen', 'unseen']);
  });

  it('comes back whole in a merge, if a draft has edited it', async () => {
    await a.do({ type: 'history.draft', ...page, name: 'Idea' });
    const branch = a.workspace.checkouts.of(notebook);
    await a.append({ ...page, branch }, ' drafted');
    await a.do({ type: 'branch.switch', ...page });
    await erase(a, page.document);
    expect((await (await a.workspace.history.load()).previewMerge(page, { notebook, branch })).kept).toEqual([
      page.document,
    ]);
    await a.do({ type: 'history.merge', ...page, from: branch });
    await allShow('Notes > Trips >Rome >Oslo');
    await b.reads(page, 'seen drafted');
  });

  it('brings back the shared draft that it is in, which otherwise stays deleted', async () => {
    await a.do({ type: 'history.draft', ...page, name: 'Idea' });
    const drafted = { ...page, branch: a.workspace.checkouts.of(notebook) };
    const change = (values) => a.do({ type: 'history.change draft', ...drafted, values });
    const isDeleted = (each) => each.workspace.branches.get(drafted).deleted;
    await change({ shared: true });
    await b.reads(drafted, 'seen');
    await until(() => b.workspace.branches.get(drafted));
    apart();
    await b.append(drafted, ' unseen');
    await change({ deleted: true });
    a.network.heal();
    await a.reads(drafted, 'seen unseen');
    await until(async () => (await firstValueFrom(a.workspace.returns.open$)).length);
    await inStep();
    await change({ deleted: true });
    await until(() => isDeleted(b));
    await b.do({ type: 'history.prune', ...page, before: Date.now() - 86_400_000, commits: false });
    expect([isDeleted(b), await b.text(drafted)]).toEqual([true, 'seen unseen']);
  });

  it('has its comments again when it is restored', async () => {
    const edge = { side: 'before', character: null };
    await a.do({
      type: 'comment.add',
      document: page,
      id: 'c',
      thread: 't',
      body: 'Lovely',
      range: { text: 'text', from: edge, to: edge, quote: 'seen' },
    });
    await a.do({ type: 'history.commit', ...page, message: 'Kept' });
    await erase(a, page.document);
    const [{ tree }] = await (await a.workspace.history.load()).log(page);
    await a.do({ type: 'history.restore', ...page, tree, page: page.document });
    expect((await a.workspace.log.read(page, threadsOf))[0].comments[0].body).toBe('Lovely');
  });

  it('is made anew, if it is today’s page, the journal or the templates', async () => {
    const { id, title } = dayOf(new Date(2030, 0, 2));
    const today = { ...page, document: id };
    for (const node of [id, JOURNAL, id]) {
      await a.do({ type: 'node.day', notebook, node: id, title });
      await a.append(today, 'entry');
      await b.reads(today, 'entry');
      await allShow('Notes > Trips >Rome >Oslo Journal >2030-01-02');
      expect(await a.workspace.log.read(today, (doc) => doc.getText('text').length)).toBe('¶entry'.length);
      await erase(a, node);
    }
    for (let round = 0; round < 2; round++) {
      await a.do({ type: 'node.to template', notebook, node: page.document, copy: randomId() });
      await allShow('Notes > Trips >Rome >Oslo Journal Templates >Rome');
      await erase(a, TEMPLATES);
    }
  });
});
