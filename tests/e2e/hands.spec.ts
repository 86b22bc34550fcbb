import { PICTURE } from '../support/files';
import { expect, test } from '../support/test';

async function writerOf(visit, files) {
  const writer = await visit();
  await writer.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await writer.openImported(files);
  return writer;
}
const lines = (count) => Array.from({ length: count }, (_, index) => `Line ${index}.`).join('\n\n');
const shown = ({ content }, text) => content.getByText(text, { exact: true });

test('the arrows reach every block and leave it, either way', async ({ visit }) => {
  const blocks = [
    '```\nk0\n```',
    '| k1 | k2 |\n|-|-|\n| k3 | k4 |',
    '| k5 |\n|-|',
    '***',
    '$$\nk6\n$$',
    '- [ ] k7\n  - k8',
    '> [!note] k9',
    '`kA` [[x]] $y$',
    '> kB',
    '## kC',
    '***',
    '| kD |\n|-|',
  ];
  const writer = await writerOf(visit, { 'Grid.md': blocks.join('\n\n') });
  await writer.place('k0');
  await writer.page.evaluate(() => {
    const note = () =>
      window.visited.add(
        /^k./.exec(getSelection().focusNode?.parentElement.closest('p, td, pre, h2')?.textContent)?.[0],
      );
    document.addEventListener('keydown', note, true);
  });
  const all = [...'0123456789ABCD'].map((name) => `k${name}`);
  for (const [key, presses, wanted] of [
    ['ArrowRight', 70, all],
    ['ArrowLeft', 70, all.toReversed()],
    ['ArrowDown', 24, all.filter((name) => !/[24]/.test(name))],
    ['ArrowUp', 24, all.filter((name) => !/[13]/.test(name)).toReversed()],
  ]) {
    await writer.page.evaluate(() => (window.visited = new Set()));
    await writer.press(...Array(presses).fill(key));
    expect(await writer.page.evaluate(() => [...window.visited].filter(Boolean)), key).toEqual(wanted);
  }
});

test('cells are selected, cut, merged and coloured with keys and the toolbar, and a wide table prints whole', async ({
  visit,
}) => {
  const wide = `${'| Quarterly total '.repeat(14)}|\n${'|-'.repeat(14)}|`;
  const writer = await writerOf(visit, {
    'Sums.md': `| a | b |\n|-|-|\n| one | two |\n| three | four |\n\n${wide}`,
  });
  const before = await writer.html();
  await writer.place('one');
  await writer.press('Shift+ArrowRight', 'Shift+ArrowDown');
  await expect(writer.content.locator('.selectedCell')).toHaveCount(4);
  await writer.press('Control+x');
  await expect(writer.content).not.toContainText(/one|four/);
  expect(await writer.page.evaluate(() => navigator.clipboard.readText())).toBe('one\ttwo\nthree\tfour');
  await writer.press('Control+v');
  await writer.sees(before);
  await writer.button('Table').click();
  await writer.role('menuitem', 'Merge cells').click();
  await expect(writer.content.locator('[colspan="2"][rowspan="2"]')).toHaveText('onetwothreefour');
  await writer.button('Cell colour').click();
  await writer.role('menuitem', 'Blue cell').click();
  await writer.press('Shift+Enter');
  await writer.type('[ ] task');
  await writer.role('checkbox', 'Done').click();
  await writer.saved();
  await writer.page.reload();
  await expect(writer.content.locator('.filled[colspan="2"]').getByRole('checkbox')).toBeChecked();

  await writer.page.setViewportSize({ width: 700, height: 900 });
  await writer.page.emulateMedia({ media: 'print' });
  const { x, width } = await writer.content.locator('td').last().boundingBox();
  expect(x + width).toBeLessThanOrEqual(700);
});

test('a search hit is marked and survives the next key, Back returns to the place, and Today takes the keys', async ({
  visit,
}) => {
  const writer = await writerOf(visit, {
    'Budget.md': `---\nowner: zebra\n---\n${lines(80)}\n\nThe budget walrus. [[Other]]\n\n${lines(40)}`,
    'Other.md': 'other',
  });
  const search = async (words, snippet) => {
    await writer.press('Control+k');
    await writer.type(words);
    await expect(writer.page.getByRole('option').first()).toContainText(snippet);
    await writer.press('Enter');
    await expect(writer.content).toBeFocused();
  };
  await search('walrus', 'The budget walrus');
  await expect(writer.content.locator('.found')).toHaveText('walrus');
  await writer.type('!');
  await expect(writer.content).toContainText('The budget walrus!.');
  const top = async () => Math.round((await writer.content.getByText('walrus').boundingBox()).y);
  const left = await top();
  await writer.role('link', 'Other').click();
  await writer.sees('<p>other</p>');
  await writer.page.goBack();
  await expect.poll(async () => Math.abs((await top()) - left)).toBeLessThan(2);

  await search('zebra', 'owner: zebra');
  await writer.type('A ');
  await search('Budget', 'Budget');
  await writer.type('B ');
  await expect(shown(writer, 'B A Line 0.')).toBeVisible();
  await expect(writer.field('owner')).toHaveValue('zebra');

  await writer.button('Today').click();
  await expect(writer.field('Page title')).not.toHaveValue('Budget');
  await expect(writer.content).toBeFocused();
});

test('links are completed to headings, blocks and aliases, keep their page, and work in properties', async ({
  visit,
}) => {
  const writer = await writerOf(visit, {
    'Budget.md': '---\naliases: [Money]\n---\n#homework\n\n## Rent\n\nPaid in May.',
    'Note.md': '---\nsee: ["[[Budget|sums, all]]"]\n---\nstart',
  });
  const complete = async (typed, option) => {
    await writer.type(typed);
    await expect(writer.role('option', option)).toHaveAttribute('aria-selected', 'true');
    await writer.press('Enter');
  };
  await writer.openPage('Note');
  await writer.role('link', 'sums, all').click();
  await expect(writer.field('Page title')).toHaveValue('Budget');
  await writer.page.getByText('1 page links here').click();
  await expect(writer.role('group', 'Backlinks')).toContainText('see: sums, all');
  await writer.openPage('Note');
  await writer.write(' /\n#work');
  await expect(writer.role('option', 'homework')).toBeVisible();
  await writer.press('Enter');
  await complete('[[Budget#re', 'Rent');
  await complete(' [[Budget#^pai', 'Paid in May.');
  await complete(' [[mon', 'Money');
  await complete(' :tada', '🎉 tada');
  await writer.type(' [[');
  await expect(writer.role('listbox', 'Link to a page')).toBeVisible();
  await writer.press('Escape', 'Backspace');
  await writer.type('[');
  await expect(writer.role('listbox', 'Link to a page')).toBeVisible();
  await writer.type('Budget]]');
  await writer.button('Markdown').click();
  await expect
    .poll(writer.markdown)
    .toMatch(
      /start \/\n\n#work\n\n\[\[Budget#Rent]] \[\[Budget#\^\w{6}]] \[\[Budget\|Money]] 🎉 \[\[Budget]]/,
    );
  await writer.button('Markdown').click();

  await writer.role('link', /\^/).hover();
  await expect(writer.page.getByRole('tooltip')).toHaveText(/^Paid in May\. \^\w{6}$/);
  await writer.role('link', /\^/).click();
  await expect(writer.content.locator('.found').first()).toContainText('Paid in May.');
  await writer.place('Rent');
  await writer.button('More formatting').click();
  await writer.role('menuitem', 'Copy link to block').click();
  await expect.poll(() => writer.page.evaluate(() => navigator.clipboard.readText())).toBe('[[Budget#Rent]]');
  await writer.field('Page title').fill('Old budget');
  await writer.addPage('Budget');
  await writer.openPage('Note');
  await expect(writer.content.getByRole('link').last()).toHaveText('Old budget');
});

test('folds last on this device and open for the caret, also in a long page, and Replace all is undone from the bar', async ({
  visit,
}) => {
  const sections = Array.from({ length: 12 }, (_, index) => `# Part ${index}\n\n${lines(60)}`);
  const writer = await writerOf(visit, {
    'Long.md': `- top\n  - cat cats cat_2\n\n${sections.join('\n\n')}`,
  });
  await shown(writer, 'top').hover();
  await writer.button('Fold').click();
  await expect(shown(writer, 'cat cats cat_2')).toBeHidden();
  await writer.button('More formatting').click();
  await writer.role('menuitem', 'Fold all').click();
  await expect(shown(writer, 'Part 8')).toBeInViewport();
  await writer.page.reload();
  await expect(shown(writer, 'Part 8')).toBeInViewport();

  await writer.press('Control+f');
  await writer.field('Find').fill('cat');
  await expect(writer.content.getByText('cats')).toBeVisible();
  await writer.button('Whole words').click();
  await expect(writer.page.getByText('1 of 1')).toBeVisible();
  await writer.button('Whole words').click();
  await writer.button('Regular expression').click();
  await writer.field('Find').fill('cat(');
  await expect(writer.page.getByText('Bad pattern')).toBeVisible();
  await writer.field('Find').fill('cat(\\w+)');
  await writer.field('Replace with').fill('dog$1');
  await writer.button('Replace all').click();
  await expect(writer.content).toContainText('cat dogs dog_2');
  await writer.press('Control+z');
  await expect(writer.content).toContainText('cat cats cat_2');
});

test('a picture has a caption, is enlarged, and is copied as a picture', async ({ visit }) => {
  const writer = await writerOf(visit, { 'Pictures.md': 'start' });
  await writer.write('\n');
  await writer.paste({}, { 'leaf.png': PICTURE.toString('base64') });
  const picture = writer.content.getByRole('img', { name: 'leaf' });
  await picture.click();
  await expect(writer.field('Caption')).toBeVisible();
  await writer.type('A leaf');
  await writer.button('Enlarge').click();
  await expect(writer.role('dialog', 'leaf')).toContainText('A leaf');
  await writer.press('Escape');
  await expect(writer.field('Caption')).toBeVisible();
  await expect(writer.content).toBeFocused();
  await writer.press('Control+c');
  await expect
    .poll(() => writer.page.evaluate(async () => (await navigator.clipboard.read())[0].types))
    .toContain('image/png');
  await writer.place('start');
  await writer.press('Control+v');
  await expect(writer.content.locator('.caption')).toHaveText(['A leaf', 'A leaf']);
  await writer.press('Control+k');
  await writer.type('"a leaf"');
  await expect(writer.page.getByRole('option').first()).toContainText('Pictures');
});

test('blocks are dropped by the pointer’s height, also in the margin', async ({ visit }) => {
  const writer = await writerOf(visit, { 'Order.md': 'one\n\ntwo\n\n- three\n- four' });
  const dragBelow = async (text, other) => {
    await shown(writer, text).hover();
    const [from, to] = await Promise.all([text, other].map((each) => shown(writer, each).boundingBox()));
    const grip = writer.button('Block actions');
    await expect.poll(async () => Math.abs((await grip.boundingBox()).y - from.y)).toBeLessThan(8);
    await grip.hover();
    await writer.page.mouse.down();
    await writer.page.mouse.move(from.x - 30, to.y + to.height - 4, { steps: 5 });
    await writer.page.mouse.up();
  };
  await dragBelow('one', 'two');
  await writer.sees('<p>two</p><p>one</p><ul><li><p>three</p></li><li><p>four</p></li></ul>');
  await dragBelow('three', 'four');
  await writer.sees('<p>two</p><p>one</p><ul><li><p>four</p></li><li><p>three</p></li></ul>');
  await dragBelow('three', 'two');
  await writer.sees('<p>two</p><ul><li><p>three</p></li></ul><p>one</p><ul><li><p>four</p></li></ul>');
});
