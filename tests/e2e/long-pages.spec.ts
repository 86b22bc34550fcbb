import { expect, test } from '../support/test';

/** Blocks of uneven height, so that guesses at it are wrong. */
const BLOCKS = Array.from({ length: 1500 }, (_, index) =>
  index % 50 ? `Block ${index}. ${'WWW '.repeat((index * 7) % 60)}`.trim() : `# Part ${index}`,
);

async function longPage(visit, blocks = BLOCKS) {
  const person = await visit();
  await person.openImported({ 'Long.md': blocks.join('\n\n') });
  return person;
}

const block = (person, text) => person.page.locator('.prose > *', { hasText: text });
const topOf = async (person, text) => Math.round((await block(person, text).boundingBox()).y);
const laidOut = ({ page }) =>
  page.locator('.prose').evaluate((root) => [...root.children].filter((each) => each.offsetHeight).length);

/** Scrolls in steps, and gives each step after which the text was not where it belongs, or the screen had a hole. */
const faultsWhileScrolling = ({ page }, step) =>
  page.locator('.scroller').evaluate(async (scroller, step) => {
    const at = (y) =>
      [y, y + 20, y + 40].map((y) => document.elementFromPoint(700, y).closest('.prose > *')).find(Boolean);
    const faults = [];
    for (let count = 0; count < 40; count++) {
      const watched = at(400);
      const { top } = watched.getBoundingClientRect();
      scroller.scrollTop += step;
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
      if (Math.abs(top - step - watched.getBoundingClientRect().top) > 2 || !at(120) || !at(740))
        faults.push(count);
    }
    return faults;
  }, step);

test('a long page lays out only what is near, scrolls evenly, and prints whole', async ({ visit }) => {
  const person = await longPage(visit);
  await expect(block(person, 'Block 1.')).toBeVisible();
  expect(await laidOut(person)).toBeLessThan(150);
  await person.button('Page tools').click();
  await person.page.getByText('Outline', { exact: true }).click();
  await person.button('Part 1000').click();
  await expect(block(person, 'Part 1000')).toBeInViewport();
  expect(await faultsWhileScrolling(person, -300)).toEqual([]);
  expect(await faultsWhileScrolling(person, 300)).toEqual([]);
  await person.page.emulateMedia({ media: 'print' });
  expect(await laidOut(person)).toBe(BLOCKS.length);
});

test('in a long page, finding, typing, undo and copying reach what is not laid out', async ({ visit }) => {
  const person = await longPage(visit);
  await person.press('Control+f');
  await person.field('Find').fill('Block 777.');
  await expect(block(person, 'Block 777.')).toBeInViewport();
  await person.press('Escape', 'ArrowRight');
  await person.page.locator('.scroller').evaluate((scroller) => (scroller.scrollTop = 0));
  await expect(block(person, 'Block 9.')).toBeVisible();
  await person.type('!');
  await expect(block(person, 'Block 777.!')).toBeInViewport();
  await person.press('Control+End');
  await expect(block(person, 'Block 1499.')).toBeInViewport();
  await person.press('Control+Home');
  await expect(block(person, 'Block 777.!')).toBeHidden();
  await person.press('Control+z');
  await expect(block(person, 'Block 777. ')).toBeInViewport();
  await person.press('Control+a', 'Control+c');
  await expect
    .poll(() => person.page.evaluate(async () => (await navigator.clipboard.readText()).trim()))
    .toBe(BLOCKS.join('\n\n').replace(/^# /gm, ''));
});

test('the text stays still while a peer makes the page long, and adds to it above', async ({ visit }) => {
  const reader = await longPage(visit, BLOCKS.slice(0, 490));
  const peer = await visit();
  await peer.join(reader);
  await block(reader, 'Block 333.').evaluate((each) => each.scrollIntoView({ block: 'center' }));
  const top = await topOf(reader, 'Block 333.');
  for (const round of [1, 2]) {
    await peer.place('Block 1.');
    await peer.paste({ 'text/plain': Array(200).fill(`Added ${round}`).join('\n\n') });
    await expect(block(reader, `Added ${round}`)).toHaveCount(200);
    await expect.poll(async () => Math.abs((await topOf(reader, 'Block 333.')) - top)).toBeLessThan(3);
    expect(await laidOut(reader)).toBeLessThan(250);
  }
});

test('a long list and a long table are drawn in part, with the right numbers, and take keys anywhere', async ({
  visit,
}) => {
  const many = (line) => Array.from({ length: 700 }, (_, index) => line(index + 1)).join('\n');
  const writer = await visit();
  await writer.openImported({
    'Long.md': `${many((n) => `${n}. item ${n}.`)}\n\n| a | b |\n|-|-|\n${many((n) => `| row ${n}. | #tag |`)}`,
  });
  const drawn = writer.content.locator('li, tr').filter({ visible: true });
  await expect(drawn.first()).toBeVisible();
  for (const words of ['item 400.', 'row 350.', 'item 700.']) {
    await writer.press('Control+f');
    await writer.field('Find').fill(words);
    await expect(writer.content.getByText(words)).toBeInViewport();
    await writer.press('Escape', 'ArrowRight');
    await writer.type('!');
    await expect(writer.content.getByText(`${words}!`)).toBeInViewport();
    expect(await drawn.count()).toBeLessThan(500);
  }
  const numbered = await writer.content
    .locator('li[value]')
    .evaluateAll((items) => items.map(({ value, textContent }) => textContent.startsWith(`item ${value}.`)));
  expect(new Set(numbered)).toEqual(new Set([true]));
  await writer.press('Control+End');
  await expect(writer.content.locator('tr').last().locator('.tag')).toBeInViewport();
});
