import { writeMarkdown } from '../markdown/write-markdown';
import { setProperty } from '../search/page-edits';
import { OUTLINE } from '../storage/document-key';
import { useDevices } from '../testing/test-device';
import { until } from '../testing/until';
import { Outline } from './outline';
import { contentOf } from './page-content';

describe('a value that two devices set apart', () => {
  const device = useDevices();
  let a, b, page;
  const markdownOf = (doc) => writeMarkdown(contentOf(doc));
  const titleOf = (doc) => Outline.of(doc).titleOf(page.document);
  const set = async ({ workspace }, name, value) => (
    setProperty(workspace, page, name, value),
    workspace.saved()
  );
  const rename = (on, title, typing) =>
    on.do({ type: 'node.rename', notebook: page.notebook, node: page.document, title, typing });

  /** What both devices come to show, once `settled` accepts it. */
  const agreed = (document, look, settled = () => true) =>
    until(async () => {
      const [one, other] = await Promise.all(
        [a, b].map(({ workspace }) => workspace.log.read({ ...page, document }, look)),
      );
      return one === other && settled(one) && one;
    });
  const versionsOn = async ({ workspace }, document, look) => {
    const history = await workspace.history.load();
    await history.review(page);
    const { checkpoints } = history.positionOf(page);
    return Promise.all(
      checkpoints.map(async ({ tree }) => look(await history.tree(page.notebook, tree).read(document))),
    );
  };

  beforeEach(async () => {
    [a, b] = await Promise.all([device(), device()]);
    page = await a.createNotebook();
    await set(a, 'n', 1);
    await rename(a, 'Plan A');
    await b.join(a, page);
    await Promise.all([agreed(page.document, markdownOf), agreed(OUTLINE, titleOf)]);
    a.network.cut(a.id, b.id);
  });

  it('is one of the two though the page is open nowhere, and the other is in a version', async () => {
    await Promise.all([set(a, 'n', 2), set(b, 'n', 3)]);
    await Promise.all([a.restart(), b.restart()]);
    a.network.heal();
    const result = await agreed(page.document, markdownOf, (text) => /^---\nn: \d\n---/.test(text));
    const [loser, lost] = result.includes('2')
      ? [b, result.replace('2', '3')]
      : [a, result.replace('3', '2')];
    expect(await versionsOn(loser, page.document, markdownOf)).toContain(lost);
    for (const on of [a, b])
      expect(
        (await versionsOn(on, page.document, markdownOf)).filter((text) => /n:.*n:/s.test(text)),
      ).toEqual([]);
  });

  it('gets no version for each key that is typed in its form', async () => {
    const sentence = 'a value that is longer than a large deletion';
    for (let length = 30; length <= sentence.length; length++)
      await set(a, 'note', sentence.slice(0, length));
    expect((await versionsOn(a, page.document, markdownOf)).filter((text) => text.includes('note'))).toEqual(
      [],
    );
  });

  it('is one of two titles, and the other is in a version', async () => {
    await Promise.all([rename(a, 'Plan B'), rename(b, 'Plan C')]);
    a.network.heal();
    const result = await agreed(OUTLINE, titleOf);
    expect(['Plan B', 'Plan C']).toContain(result);
    const [loser, lost] = result === 'Plan B' ? [b, 'Plan C'] : [a, 'Plan B'];
    expect(await versionsOn(loser, OUTLINE, titleOf)).toContain(lost);
  });

  it('is both, where they typed within a title', async () => {
    await Promise.all([rename(a, 'Our Plan A', true), rename(b, 'Plan A too', true)]);
    a.network.heal();
    expect(await agreed(OUTLINE, titleOf)).toBe('Our Plan A too');
  });

  it('is one of two names of the notebook', async () => {
    const names = ['Home', 'House'];
    await Promise.all(
      [a, b].map((on, index) =>
        on.do({ type: 'notebook.rename', notebook: page.notebook, name: names[index] }),
      ),
    );
    a.network.heal();
    expect(names).toContain(
      await agreed(
        OUTLINE,
        (doc) => Outline.of(doc).name,
        (name) => name.length < 6,
      ),
    );
  });
});
