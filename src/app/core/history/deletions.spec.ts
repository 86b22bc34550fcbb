import * as Y from 'yjs';
import { mapsOf } from '../canvas/sheet-maps';
import { PAGE_TEXT, textOf } from '../notebook/block-page';
import { COMPACT_AT } from '../storage/change-log';
import { pathOf } from '../storage/document-key';
import { useDevices } from '../testing/test-device';
import { until } from '../testing/until';
import { readTokens } from '../text/flat/stored-text';
import { thinned } from './checkpoints';

const PROSE = 'Some words that fill the page, so that a deletion is the smaller part of it. ';

describe('a version', () => {
  const device = useDevices();
  let home, page;
  /** The texts of a page's versions, the latest first. */
  const versionsOn = async ({ workspace }, look = (doc) => textOf(doc).toString()) => {
    const history = await workspace.history.load();
    const timeline = await history.timelineOf(page, page.document);
    return Promise.all(
      timeline.map(async ({ tree }) => look(await history.tree(page.notebook, tree).read(page.document))),
    );
  };
  const reviewed = async (on, look) => (
    await (await on.workspace.history.load()).review(page),
    versionsOn(on, look)
  );
  const removeLast = (on, count) =>
    on.workspace.documents.use(page, ({ doc }) => {
      const operations = [{ retain: textOf(doc).length - count }, { delete: count }];
      on.workspace.bus.dispatch({
        type: 'text.edit',
        document: page,
        text: PAGE_TEXT,
        edit: { operations, markers: [] },
        typing: true,
      });
    });
  beforeEach(async () => {
    home = await device();
    page = await home.createNotebook();
  });

  it('is made at the start, of what was typed just before the tab closed, with its time', async () => {
    await home.append(page, 'yesterday');
    await home.restart();
    const closed = Date.now();
    await until(async () => (await versionsOn(home)).includes('yesterday'));
    expect((await home.workspace.history.load()).positionOf(page).checkpoints[0].time).toBeLessThanOrEqual(
      closed,
    );
  });

  it('is kept before all of a short page is replaced, though the tab closes at once', async () => {
    await home.append(page, 'milk');
    await removeLast(home, 4);
    await home.append(page, 'x');
    await home.restart();
    expect(await until(async () => [await versionsOn(home)].find(({ length }) => length > 1))).toEqual([
      'x',
      'milk',
    ]);
  });

  it('is kept once before a key is held down, and not for a typo', async () => {
    await home.append(page, `${PROSE}tpyo`);
    await removeLast(home, 3);
    await home.append(page, 'ypo and a sentence that is regretted');
    for (let count = 0; count < 32; count++) await removeLast(home, 1);
    expect(await reviewed(home)).toEqual([`${PROSE}typo and a sentence that is regretted`]);
  });

  it('is kept before a member’s deletion', async () => {
    const guest = await device();
    await guest.join(home, page);
    await home.append(page, `${PROSE}what the guest does not like`);
    await guest.reads(page, `${PROSE}what the guest does not like`);
    await removeLast(guest, 28);
    await home.reads(page, PROSE);
    expect(await reviewed(home)).toContain(`${PROSE}what the guest does not like`);
  });

  it('is kept before a member’s restore, however little that takes', async () => {
    const guest = await device();
    await guest.join(home, page);
    await home.append(page, PROSE);
    await home.do({ type: 'history.commit', ...page, message: 'First' });
    await guest.reads(page, PROSE);
    await guest.append(page, '4471');
    await home.reads(page, `${PROSE}4471`);
    const [{ tree }] = await (await home.workspace.history.load()).log(page);
    await home.do({ type: 'history.restore', ...page, tree });
    await guest.reads(page, PROSE);
    expect(await reviewed(guest)).toContain(`${PROSE}4471`);
  });

  it('is kept before a link’s address is replaced', async () => {
    const link = (href) =>
      home.workspace.documents.use(page, ({ doc }) => textOf(doc).format(1, 4, { link: { href } }));
    await home.append(page, PROSE);
    await link('https://example.com/booking/ZX99812');
    await link('https://x.org');
    expect(await reviewed(home, (doc) => textOf(doc).toDelta()[1].attributes.link.href)).toEqual([
      'https://example.com/booking/ZX99812',
    ]);
  });

  it('is kept before a link is covered by another', async () => {
    const link = (href) => {
      const operations = [{ retain: 1 }, { retain: 4, formats: { link: { href } } }];
      return home.do({
        type: 'text.edit',
        document: page,
        text: PAGE_TEXT,
        edit: { operations, markers: [] },
      });
    };
    await home.append(page, PROSE);
    await home.workspace.documents.use(page, ({ doc }) =>
      textOf(doc).format(1, 4, { link: { href: 'https://example.com/first-address' } }),
    );
    await link('https://example.com/second-address');
    await link('https://x.org');
    expect(await reviewed(home, (doc) => [...readTokens(textOf(doc))][1].formats.link.href)).toEqual([
      'https://example.com/second-address',
      'https://example.com/first-address',
    ]);
  });

  it('is kept before a short link with a long address is deleted, which then leaves the page', async () => {
    const link = { href: 'https://example.com/booking/ZX99812' };
    await home.append(page, `${PROSE}go`);
    await home.workspace.documents.use(page, ({ doc }) => textOf(doc).format(PROSE.length + 1, 2, { link }));
    await removeLast(home, 2);
    expect(await reviewed(home, (doc) => textOf(doc).toDelta().at(-1).attributes)).toEqual([{ link }]);
    const state = await home.workspace.log.read(page, Y.encodeStateAsUpdate);
    expect(new TextDecoder().decode(state)).not.toContain('ZX99812');
  });

  it('is kept before a link loses its title', async () => {
    const link = (more) =>
      home.workspace.documents.use(page, ({ doc }) =>
        textOf(doc).format(1, 4, { link: { href: 'a', ...more } }),
      );
    await home.append(page, PROSE);
    await link({ title: 'Where the key is hidden' });
    await link({});
    expect(await reviewed(home, (doc) => textOf(doc).toDelta()[1].attributes.link.title)).toEqual([
      'Where the key is hidden',
    ]);
  });

  it('is kept before a block loses text that stands in its attributes', async () => {
    const markerIn = (doc) => textOf(doc).toDelta()[0].insert;
    await home.append(page, PROSE);
    await home.workspace.documents.use(page, ({ doc }) => {
      markerIn(doc).set('attr:meta', 'title="The backup script"');
      markerIn(doc).delete('attr:meta');
    });
    expect(await reviewed(home, (doc) => markerIn(doc).get('attr:meta'))).toEqual([
      'title="The backup script"',
    ]);
  });

  it('is kept before ink is rubbed out', async () => {
    const ink = { nib: 'pen', colour: 'red', fill: '', width: 2, points: [{ x: 0, y: 0, pressure: 1 }] };
    page = await home.addPage(page, 'Sketch', { kind: 'canvas' });
    await home.do({ type: 'sheet.edit', document: page, edits: [{ do: 'draw', id: 'stroke', ink }] });
    await home.do({ type: 'sheet.edit', document: page, edits: [{ do: 'remove', ids: ['stroke'] }] });
    expect(await reviewed(home, (doc) => [...mapsOf(doc).ink.keys()])).toEqual([['stroke']]);
  });

  it('is kept before the log is compacted', async () => {
    await home.append(page, 'soon gone');
    await removeLast(home, 9);
    for (let count = 0; count < COMPACT_AT; count++) await home.append(page, 'a');
    const rows = () =>
      home.workspace.database.use((db) => db.countFromIndex('changes', 'path', pathOf(page)));
    await home.workspace.saved();
    await until(async () => (await rows()) < COMPACT_AT);
    expect(await versionsOn(home)).toContain('soon gone');
  });

  it('is right though a commit was made after the deletion, and is never thinned', async () => {
    await home.append(page, 'soon gone');
    await removeLast(home, 9);
    await home.do({ type: 'history.commit', ...page, message: 'Empty' });
    expect(await reviewed(home)).toContain('soon gone');
    const [kept] = (await home.workspace.history.load()).positionOf(page).checkpoints;
    const later = Array.from({ length: 100 }, (_, at) => ({ tree: `${at}`, time: kept.time, reason: '' }));
    expect(thinned([kept, ...later], kept.time + 1e12)).toContain(kept);
  });
});
