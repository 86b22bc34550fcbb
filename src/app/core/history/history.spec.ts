import fc from 'fast-check';
import * as Y from 'yjs';
import { randomId } from '../bytes/ids';
import { PLAIN_BOX } from '../canvas/box';
import { newItemId } from '../canvas/sheet-edits';
import { newNotebookId } from '../identity/grant';
import { storedBundle } from '../interchange/stored-bundle';
import { storedHistory } from '../interchange/stored-history';
import { DOUBLENOTE } from '../interchange/testing/doublenote';
import { imported, jsonOfBundle } from '../interchange/testing/files';
import { readMarkdown } from '../markdown/read-markdown';
import { EVERYTHING } from '../markdown/testing/everything';
import { writeMarkdown } from '../markdown/write-markdown';
import { seedPage, textOf } from '../notebook/block-page';
import { Outline } from '../notebook/outline';
import { contentOf } from '../notebook/page-content';
import { linkAs } from '../peers/testing/intruder';
import { Objects } from '../storage/objects';
import { useDevices } from '../testing/test-device';
import { until } from '../testing/until';
import { flatten } from '../text/projection/flatten';
import { changesBetween, looksOf } from './changes';
import { thinned } from './checkpoints';
import { graphOf } from './commits';
import { pullObjects } from './pull';
import { restorePage } from './restore';
import { textDiff } from './text-diff';

const pageOf = (markdown) => {
  const doc = new Y.Doc();
  seedPage(doc, flatten(readMarkdown(markdown)));
  return doc;
};

/** A device's view of one notebook's history. */
async function keeper(device, notebook) {
  const { workspace } = device;
  const history = await workspace.history.load();
  const scope = (branch = workspace.checkouts.of(notebook)) => ({ notebook, branch });
  const act = (type, fields) => device.do({ type: `history.${type}`, ...scope(), ...fields });
  const read = (branch, document, look) => workspace.log.read({ ...scope(branch), document }, look);
  return {
    history,
    scope,
    act,
    read,
    log: (branch) => history.log(scope(branch)),
    on: (branch) => device.do({ type: 'branch.switch', notebook, branch }),
    draft: async (commit) => (await act('draft', { name: 'Idea', commit }), scope().branch),
    commit: async (message) => (await act('commit', { message }), (await history.log(scope()))[0]),
    /** All that a reader would see of a branch, or of a tree. */
    looks: async (branch) => {
      const outline = await read(branch, 'outline', (doc) => Outline.of(doc));
      return Promise.all(
        Array.from(outline.tree.walk(), async ({ node, depth }) => [
          node.id,
          depth,
          outline.titleOf(node.id),
          await read(branch, node.id, looksOf),
        ]),
      );
    },
  };
}

const STEP = fc.record({
  what: fc.constantFrom('write', 'write', 'draw', 'box', 'add', 'rename', 'move', 'trash'),
  pick: fc.nat(),
  text: fc.subarray(EVERYTHING.split('\n\n').slice(1), { minLength: 1, maxLength: 4 }),
});

async function perform(device, { scope, read }, steps) {
  for (const { what, pick, text } of steps) {
    const { notebook } = scope();
    const { tree } = await read(undefined, 'outline', (doc) => Outline.of(doc));
    const all = Array.from(tree.walk(), ({ node }) => node);
    const kind = what === 'write' ? 'page' : what === 'draw' || what === 'box' ? 'canvas' : null;
    const pages = all.filter((node) => (kind ? node.kind === kind : node.kind !== 'section'));
    const node = pages[pick % pages.length]?.id;
    const [to, document] = [
      { parent: all[0].id, index: pick % 3 },
      { ...scope(), document: node },
    ];
    const ink = { nib: 'pen', colour: '', fill: '', width: 2, points: [{ x: pick % 99, y: 1, pressure: 1 }] };
    if (what === 'add' || !node)
      await device.do({
        type: 'node.create',
        notebook,
        node: randomId(),
        kind: kind ?? 'page',
        title: 'New',
        to,
      });
    else if (what === 'write')
      await device.workspace.documents.edit(document, (page) =>
        page.transact((doc) => restorePage(doc, pageOf(text.join('\n\n')))),
      );
    else if (what === 'draw')
      await device.do({ type: 'sheet.edit', document, edits: [{ do: 'draw', id: newItemId(), ink }] });
    else if (what === 'box')
      await device.do({
        type: 'sheet.edit',
        document,
        edits: [
          { do: 'add box', id: newItemId(), box: PLAIN_BOX, tokens: flatten(readMarkdown(`box ${pick}`)) },
        ],
      });
    else await device.do({ type: `node.${what}`, notebook, node, title: `T${pick}`, to });
  }
}

describe('history', () => {
  const device = useDevices();
  const started = async () => {
    const home = await device();
    const page = await home.createNotebook();
    return { home, page, kept: await keeper(home, page.notebook) };
  };

  it('reads any commit back, restores it, and merges the same in either order and only once', async () => {
    const home = await device();
    const steps = fc.array(STEP, { minLength: 2, maxLength: 6 });
    const property = fc.asyncProperty(steps, steps, steps, async (first, ours, theirs) => {
      const kept = await keeper(home, (await home.createNotebook()).notebook);
      await perform(home, kept, first);
      const [base, looks] = [await kept.commit('base'), await kept.looks('main')];
      const draft = await kept.draft();
      await perform(home, kept, theirs);
      const [onDraft, draftLooks] = [await kept.commit('theirs'), await kept.looks(draft)];
      await kept.on('main');
      await perform(home, kept, ours);
      const twin = await kept.draft();

      await kept.on('main');
      await kept.act('merge', { from: draft });
      await kept.on(draft);
      await kept.act('merge', { from: twin });
      const merged = await kept.looks('main');
      expect(await kept.looks(draft)).toEqual(merged);
      await kept.on('main');
      await kept.act('merge', { from: twin });
      expect(await kept.looks('main')).toEqual(merged);

      expect([await kept.looks(base.tree), await kept.looks(onDraft.tree)]).toEqual([looks, draftLooks]);
      await kept.act('restore', { tree: base.tree });
      const withoutColumnIds = (value) => JSON.stringify(value).replace(/"column\\":\\"\w*/g, '');
      expect(withoutColumnIds(await kept.looks('main'))).toBe(withoutColumnIds(looks));
    });
    await fc.assert(property, { seed: 8, numRuns: 10 });
    expect(home.problems).toEqual([]);
  });

  it('keeps a page that one side deleted and the other edited, and points out what both touched', async () => {
    const { home, page, kept } = await started();
    const { notebook, document: node } = page;
    await home.append(page, 'one');
    const draft = await kept.draft();
    await home.append({ ...page, branch: draft }, ' two');
    await kept.on('main');
    await home.append(page, ' three');
    await home.do({ type: 'node.trash', notebook, node });
    const plan = await kept.history.previewMerge(kept.scope(), kept.scope(draft));
    expect([plan.kept, plan.overlaps.get(node)]).toEqual([
      [node],
      [jasmine.stringMatching(/one (two three|three two)/)],
    ]);
    expect((await changesBetween(plan.before, plan.result))[0].what).toEqual(['added']);
    await kept.act('merge', { from: draft });
    expect((await kept.looks('main')).length).toBe(2);

    await home.do({ type: 'node.trash', notebook, node });
    await kept.act('merge', { from: draft });
    expect([(await kept.looks('main')).length, (await kept.log()).length]).toEqual([1, 1]);
  });

  it('sends commits, tags and shared drafts to a member, and keeps commits made apart', async () => {
    const { home, page, kept } = await started();
    const away = await device();
    await home.append(page, 'first');
    const first = await kept.commit('first');
    await kept.act('tag', { commit: first.name, tag: 'v1', present: true });
    const draft = await kept.draft();
    await home.append({ ...page, branch: draft }, ' secret');
    await away.join(home, page);
    const theirs = await keeper(away, page.notebook);
    await until(
      async () =>
        (await away.text({ ...page, branch: first.tree })) === 'first' &&
        home.workspace.copies.of(page.notebook).length,
    );
    expect((await away.workspace.log.pathsIn(page.notebook)).filter((path) => path.includes(draft))).toEqual(
      [],
    );
    await kept.act('change draft', { values: { shared: true } });
    await away.reads({ ...page, branch: draft }, 'first secret');

    await kept.on('main');
    home.network.cut(home.id, away.id);
    await away.append(page, ' apart');
    await Promise.all([kept.commit('here'), theirs.commit('there')]);
    home.network.heal();
    await until(async () => (await kept.log()).length === 3 && (await theirs.log()).length === 3);
    expect(await theirs.log()).toEqual(await kept.log());
    expect((await theirs.log()).at(-1).tags).toEqual(['v1']);
    expect((await kept.commit('both')).parents.length).toBe(2);
    expect(
      graphOf(await kept.log())
        .map(({ lane }) => lane)
        .sort(),
    ).toEqual([0, 0, 0, 1]);
    await home.reads(page, 'first apart');
    await kept.history.checkpoint(kept.scope(), '');
    expect(
      (await kept.history.timelineOf(kept.scope(), page.document)).map(({ authors }) => authors),
    ).toEqual([[away.workspace.settings.values.name], [home.workspace.settings.values.name]]);
  });

  it('refuses a corrupt object and fetches it again, from a peer or from its own disk', async () => {
    const { home, page, kept } = await started();
    const away = await device();
    await away.join(home, page);
    const theirs = await keeper(away, page.notebook);
    home.network.cut(home.id, away.id);
    await home.append(page, 'text');
    const { tree } = await kept.commit('first');
    const refs = await kept.read('main', 'history', Y.encodeStateAsUpdate);
    await away.do({
      type: 'change',
      id: 'x',
      document: { ...page, document: 'history' },
      bytes: refs,
      origin: { kind: 'import' },
    });
    const source = new Objects(home.workspace.database, page.notebook);
    expect(
      await pullObjects(theirs.history, page.notebook, async (name) =>
        (await source.bytesOf(name)).with(3, 0),
      ),
    ).toBeFalse();
    expect(await theirs.history.tree(page.notebook, '').objects.has(tree)).toBeFalse();
    home.network.heal();
    await away.reads({ ...page, branch: tree }, 'text');

    await away.workspace.database.use((connection) =>
      connection.put('objects', new Uint8Array(9), source.keyOf(tree)),
    );
    await expectAsync(
      theirs.history.minding(theirs.history.tree(page.notebook, tree).entries()),
    ).toBeRejectedWithError(/damaged/);
    await away.reads({ ...page, branch: tree }, 'text');
  });

  it('gives no object to a stranger', async () => {
    const { home, page, kept } = await started();
    const { tree } = await kept.commit('first');
    await home.do({ type: 'notebook.offer', notebook: page.notebook, offered: true });
    await until(() => home.state.signalling === 'online');
    const stranger = await linkAs(await device(), home);
    stranger.wire.send({ type: 'lack', notebook: page.notebook, name: tree });
    await stranger.dropped;
    expect(stranger.ofType('object')).toEqual([]);
  });

  it('prunes what nothing needs, and keeps an attachment that a commit needs', async () => {
    const { home, page, kept } = await started();
    const { attachments, database } = home.workspace;
    const [needed, unused] = await Promise.all(
      ['a', 'b'].map((name) => attachments.add(page.notebook, new Blob([name]), name)),
    );
    const write = (markdown) =>
      home.workspace.documents.edit(page, (open) =>
        open.transact((doc) => restorePage(doc, pageOf(markdown))),
      );
    await write(`[a](${needed})`);
    const commit = await kept.commit('with a');
    await write(`forgotten [b](${unused})`);
    await kept.history.checkpoint(kept.scope(), '');
    await write('now');
    await kept.act('prune', { before: Infinity, commits: true });
    expect([...(await attachments.listed(page.notebook)).values()].map(({ name }) => name)).toEqual(['a']);
    expect(await database.use((connection) => connection.count('blobs'))).toBe(1);
    expect(await home.text({ ...page, branch: commit.tree })).toBe('a');
    expect(
      await new Blob(await database.use((connection) => connection.getAll('objects'))).text(),
    ).not.toContain('forgotten');
  });

  it('takes what is deleted forever off the disk', async () => {
    const { home, page, kept } = await started();
    const onDisk = async () =>
      new Blob(
        (await home.workspace.database.use((connection) => connection.getAll('changes'))).map(
          ({ bytes }) => bytes,
        ),
      ).text();
    await home.append(page, 'regretted');
    await home.do({ type: 'node.trash', notebook: page.notebook, node: page.document });
    await kept.act('erase', { node: page.document });
    expect(await onDisk()).toMatch(/^(?![^]*regretted)[^]*Notes/);
    await home.do({ type: 'notebook.trash', notebook: page.notebook, trashed: true });
    await home.do({ type: 'notebook.erase', notebook: page.notebook });
    expect([await onDisk(), home.workspace.library.all()]).toEqual(['', []]);
  });

  it('comes in from DoubleNote, and through our own file, with branches that merge', async () => {
    const home = await device();
    const [first, second] = [newNotebookId(home.id), newNotebookId(home.id)];
    const { bundles, remarks } = await imported({ 'd.json': JSON.stringify(DOUBLENOTE) });
    expect(remarks).toMatch(/the tag “lost”/);
    await home.do({ type: 'notebook.import', notebook: first, bundle: bundles[0] });
    const { database, library, branches } = home.workspace;
    const file = await jsonOfBundle({
      ...(await storedBundle(database, library.get(first), [])),
      history: await storedHistory(database, first, []),
    });
    await home.do({
      type: 'notebook.import',
      notebook: second,
      bundle: (await imported({ 'a.json': JSON.stringify(file) })).bundles[0],
    });

    const kept = await keeper(home, second);
    const textIn = (branch) => kept.read(branch, file.pages[0].id, (doc) => contentOf(doc).textContent);
    const [log, [draft]] = [await kept.log(), branches.of(second)];
    expect(await Promise.all(['main', ...log.map(({ tree }) => tree), draft.branch].map(textIn))).toEqual([
      'now',
      'second',
      'first',
      'aside',
    ]);
    expect([draft.name, log[1].tags]).toEqual(['idea', ['v1: The first']]);
    await kept.act('merge', { from: draft.branch });
    expect(await textIn('main')).toMatch(/aside.*now|now.*aside/);
  });
});

describe('a diff', () => {
  it('marks whole words', () => {
    const diff = textDiff(
      textOf(pageOf('the quick fox\n\ngone\n\nend')),
      textOf(pageOf('the quiet fox\n\nend')),
    );
    expect(writeMarkdown(diff)).toBe('the {--quick--}{++quiet++} fox\n\n{--gone--}\n\nend\n');
  });
});

describe('checkpoints', () => {
  it('are thinned with age, but never the latest, whatever the clock says', () => {
    const hourly = Array.from({ length: 24 * 365 }, (_, hour) => ({ time: hour * 3_600_000 }));
    const kept = thinned(hourly, hourly.at(-1).time);
    expect(kept.slice(-48)).toEqual(hourly.slice(-48));
    expect(kept.length).toBeLessThanOrEqual(48 + 60 + 12);
    expect(kept[0].time).toBeLessThan(30 * 24 * 3_600_000);
    expect(thinned(hourly, 100 * hourly.at(-1).time).slice(-30)).toEqual(hourly.slice(-30));
  });
});
