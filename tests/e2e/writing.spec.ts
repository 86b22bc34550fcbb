import { expect, test } from '../support/test';

test('Markdown shortcuts make every kind of block and mark, and they survive a reload @journey', async ({
  writer,
}) => {
  await expect(writer.field('Page title')).toBeFocused();
  await writer.type('Plan\n# Big\n**bold** *it* `co` [site](https://example.com/) end\n- one\n');
  await writer.press('Tab');
  await writer.type('inner\n\n\n1. first\n\n> said\n\n---```js\nlet a\n```\nlast');
  const expected =
    '<h1>Big</h1><p><strong>bold</strong> <em>it</em> <code>co</code> <a>site</a> end</p>' +
    '<ul><li><p>one</p><ul><li><p>inner</p></li></ul></li></ul><ol><li><p>first</p></li></ol>' +
    '<blockquote><p>said</p></blockquote><hr><pre><code>let a</code></pre><p>last</p>';
  await writer.sees(expected);
  await writer.saved();
  await writer.page.reload();
  await writer.sees(expected);
  await expect(writer.field('Page title')).toHaveValue('Plan');
});

test('the toolbar formats and links, and undo takes it back step by step @journey', async ({ writer }) => {
  await writer.write('some words');
  await writer.place('words', true);
  for (const name of ['Bold', 'Link'])
    await writer.role('toolbar', 'Formatting').getByRole('button', { name, exact: true }).click();
  await writer.field('Address').fill('example.com/a');
  await writer.press('Enter');
  await expect(writer.content.getByRole('link')).toHaveAttribute('href', 'https://example.com/a');
  await writer.press('Control+z');
  await writer.sees('<p>some <strong>words</strong></p>');
  await writer.press('Control+z');
  await writer.sees('<p>some words</p>');
  await writer.press('Control+Shift+z');
  await writer.sees('<p>some <strong>words</strong></p>');
});

test('markup in names and links stays text', async ({ visit }) => {
  const writer = await visit();
  const markup = '<img src=x onerror=alert(1)>';
  await writer.createNotebook(markup);
  await writer.field('Page title').fill(markup);
  await writer.write('[run](javascript:alert`1`)');
  await expect(writer.role('navigation', 'Breadcrumb').getByRole('listitem')).toHaveText([
    markup,
    'Notes',
    markup,
  ]);
  await expect(writer.page.locator('img[src=x], a[href^=javascript]')).toHaveCount(0);
});

test('two tabs edit one page @journey', async ({ writer, visit }) => {
  await writer.write('left\nright');
  const tab = await visit({ beside: writer });
  await tab.sees('<p>left</p><p>right</p>');
  await writer.place('left');
  await tab.place('right');
  await Promise.all([writer.type(' from one'), tab.type(' from two')]);
  for (const each of [writer, tab]) await each.sees('<p>left from one</p><p>right from two</p>');
});
