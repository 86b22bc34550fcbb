import { readFile } from 'node:fs/promises';
import { EVERYTHING } from '../../src/app/core/markdown/testing/everything';
import { expectAccessible } from '../support/axe';
import { PICTURE } from '../support/files';
import { startStaticHost } from '../support/servers';
import { expect, test } from '../support/test';

const rowsStored = ({ page }) =>
  page.evaluate(async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    return done(
      (await done(indexedDB.open('twinleaf'))).transaction('changes').objectStore('changes').count(),
    );
  });

test('formulas, diagrams, colours and the source view load on first use, and do so offline', async ({
  visit,
}) => {
  const host = await startStaticHost('/');
  const writer = await visit({
    url: host.url,
    serviceWorkers: 'allow',
    viewport: { width: 1280, height: 2400 },
  });
  await writer.createNotebook();
  await writer.write('plain');
  await writer.installed();
  const loaded = await writer.page.evaluate(() =>
    Promise.all(
      performance
        .getEntriesByType('resource')
        .map(async ({ name }) => (name.endsWith('.js') ? (await fetch(name)).text() : '')),
    ),
  );
  const libraries = /KaTeX parse error|cm-scroller|registerLanguage|maxTextSize:/;
  expect(loaded.filter((script) => libraries.test(script)).length).toBe(0);
  host.stop();
  await writer.page.context().setOffline(true);

  await writer.press('Control+a', 'Backspace');
  await writer.pasteText(EVERYTHING);
  await expect(writer.content.locator('.katex')).toHaveCount(2);
  await expect(writer.role('img', 'Diagram')).toHaveJSProperty('complete', true);
  await expect(writer.content.locator('.hljs-keyword')).toHaveText('const');
  await expect(writer.content.locator('abbr')).toHaveAttribute('title', 'Hypertext Markup Language');
  await expect(writer.content.locator('.tag')).toHaveText('#tag');
  await expect(writer.content.getByText('Folded text.')).toBeHidden();
  await writer.button('Fold callout').click();
  await expect(writer.content.getByText('Folded text.')).toBeVisible();
  await expectAccessible(writer);

  const rows = await rowsStored(writer);
  await writer.button('Markdown').click();
  await writer.reads(EVERYTHING);
  await writer.button('Side by side').click();
  await writer.button('Markdown').click();
  await writer.saved();
  expect(await rowsStored(writer)).toBe(rows);
});

test('one edits the source while the other types in the rich view', async ({ writer, visit }) => {
  await writer.write('alpha beta\nsecond');
  const peer = await visit();
  await peer.join(writer);
  await peer.sees('<p>alpha beta</p><p>second</p>');
  await peer.place('alpha');
  await writer.button('Markdown').click();
  await writer.source.press('Control+Home');
  await Promise.all([writer.type('## *Big* '), peer.type(' and gamma')]);
  await writer.reads('## *Big* alpha and gamma beta\n\nsecond\n');
  await peer.type('!');
  await peer.sees('<h2><em>Big</em> alpha and gamma! beta</h2><p>second</p>');
  await writer.reads('## *Big* alpha and gamma! beta\n\nsecond\n');
});

test('composition and right-to-left text survive a peer typing in the same paragraph', async ({
  writer,
  visit,
}) => {
  await writer.write('שלום עולם');
  const peer = await visit();
  await peer.join(writer);
  await peer.sees('<p>שלום עולם</p>');
  const ime = await writer.page.context().newCDPSession(writer.page);
  const compose = (text) =>
    ime.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
  await writer.write('');
  await compose('に');
  await peer.sees('<p>שלום עולםに</p>');
  await peer.place('שלום');
  await peer.type(' לך');
  await peer.addPage('Sent after the typing');
  await expect(writer.item('Sent after the typing')).toBeVisible();
  await compose('にほん');
  await ime.send('Input.insertText', { text: '日本' });
  await writer.sees('<p>שלום לך עולם日本</p>');
  const gapAtRight = await writer.content.locator('p').evaluate((paragraph) => {
    const range = new Range();
    range.selectNodeContents(paragraph);
    return paragraph.getBoundingClientRect().right - range.getBoundingClientRect().right;
  });
  expect(gapAtRight).toBeLessThan(2);
});

test('the slash menu, table controls, the selection toolbar and block handles', async ({ writer }) => {
  await writer.button('Markdown').click();
  await writer.write('first\nsecond\n/tab\na');
  await writer.press('Tab');
  await writer.type('b');
  await writer.button('Alignment').click();
  await writer.page.getByText('Align right').click();
  await expect(writer.content).toBeFocused();
  await writer.press('Tab');
  await writer.button('Table').click();
  await writer.role('menuitem', 'Delete column').click();
  await writer.content.getByRole('cell').last().click();
  await writer.button('Table').click();
  await writer.role('menuitem', 'Delete row').click();
  await writer.place('first', true);
  await writer.role('toolbar', 'Selection').getByRole('button', { name: 'Highlight' }).click();
  const table = '| a   | b   |\n| --- | --: |\n|     |     |\n';
  await writer.reads(`==first==\n\nsecond\n\n${table}`);

  const line = (text) => writer.content.getByText(text).first();
  const choose = async (command) => {
    await line('second').hover();
    await expect
      .poll(async () =>
        Math.abs(
          (await writer.button('Block actions').boundingBox()).y - (await line('second').boundingBox()).y,
        ),
      )
      .toBeLessThan(8);
    if (!command) return;
    await writer.button('Block actions').click();
    await writer.role('menuitem', command).click();
  };
  await choose('Duplicate block');
  await choose('Heading 2');
  await choose(null);
  await writer.button('Block actions').dragTo(line('first'), { targetPosition: { x: 1, y: 2 } });
  await writer.reads(`## second\n\n==first==\n\nsecond\n\n${table}`);
  await choose('Delete block');
  await writer.reads(`==first==\n\nsecond\n\n${table}`);
});

test('images and files are stored, resized and described, and a remote image waits for a yes', async ({
  writer,
  server,
}) => {
  await writer.write('');
  await writer.paste({}, { 'leaf (1).png': PICTURE.toString('base64'), 'notes.txt': btoa('file body') });
  const image = writer.content.locator('.image img');
  await image.click();
  await writer.field('Alt text').fill('Two leaves');
  const grip = await writer.content.locator('.grip').boundingBox();
  await writer.page.mouse.move(grip.x + 12, grip.y + 20);
  await writer.page.mouse.down();
  await writer.page.mouse.move(grip.x + 12 - 92, grip.y + 20);
  await writer.page.mouse.up();
  await writer.saved();
  await writer.page.reload();
  await expect(writer.role('img', 'Two leaves')).toHaveJSProperty('naturalWidth', 192);
  await expect(image).toHaveJSProperty('width', 100);
  const [download] = await Promise.all([
    writer.page.waitForEvent('download'),
    writer.content.getByText('notes.txt').click(),
  ]);
  expect([download.suggestedFilename(), await readFile(await download.path(), 'utf8')]).toEqual([
    'notes.txt',
    'file body',
  ]);

  const requests = [];
  writer.page.on('request', (request) => request.url().includes('?remote') && requests.push(request));
  await writer.write('\n');
  await writer.paste({
    'text/html': `<p>see <img alt="Far" src="${server.url}icons/icon-512.png?remote"></p>`,
  });
  await expect(writer.button(/Load from/)).toBeVisible();
  expect(requests).toEqual([]);
  await writer.button(/Load from/).click();
  await expect(writer.role('img', 'Far')).toHaveJSProperty('naturalWidth', 512);
});

test('copying gives HTML and plain text, or Markdown when asked, and pastes back as it was', async ({
  writer,
}) => {
  const text = '## Title\n\n- [x] **done** $x$\n\n| a   |\n| --- |\n| b   |';
  await writer.pasteText(text);
  await writer.press('Control+a', 'Control+c');
  const read = (type) =>
    writer.page.evaluate(
      async (type) => (await (await navigator.clipboard.read())[0].getType(type)).text(),
      type,
    );
  expect(await read('text/plain')).toBe('Title\n\n- [x] done x\n\na\nb');
  expect(await read('text/html')).toMatch(/<h2.*Title<\/h2>[^]*<strong>done<\/strong>[^]*<th>a<\/th>/);
  await writer.addPage('Copy');
  await writer.write('');
  await writer.press('Control+v');
  await writer.button('Markdown').click();
  await writer.reads(`${text}\n`);
  await writer.button('More formatting').click();
  await writer.role('menuitem', 'Copy as Markdown').click();
  await expect.poll(() => read('text/plain')).toBe(text);
});

test('a paste past the limits is refused with the page intact', async ({ writer }) => {
  await writer.write('intact');
  const refused = [
    [{ 'text/plain': 'x'.repeat(12_500_000) }, '12.5 million characters'],
    [{ 'text/plain': `${'> '.repeat(5000)}deep` }, 'limit of 120 levels'],
    [{ 'text/html': '<ul><li>'.repeat(100_000) }, 'limit of 512 elements'],
  ];
  for (const [data, message] of refused) {
    await writer.paste(data);
    await expect(writer.page.getByText(message)).toBeVisible();
    await writer.sees('<p>intact</p>');
  }
  await writer.paste({ 'text/plain': `${'> '.repeat(100)}deep` });
  await expect(writer.content.locator('blockquote')).toHaveCount(100);
});

test('properties, tasks, formulas and wiki links are edited in place', async ({ writer }) => {
  await writer.pasteText('---\n# kept\nstatus: draft\ndone: false\n---\n\n- [ ] task $a$\n\n[[Later#Part]]');
  await writer.field('status').fill('final: yes');
  await writer.role('checkbox', 'done').check();
  await writer.role('checkbox', 'Done').click();
  await writer.content.locator('.katex').click();
  await writer.field('Formula').fill('b^2');
  await writer.button('Markdown').click();
  await writer.reads(
    '---\n# kept\nstatus: "final: yes"\ndone: true\n---\n\n- [x] task $b^2$\n\n[[Later#Part]]\n',
  );

  await writer.role('link', 'Later › Part').click();
  await writer.role('menuitem', 'Create “Later”').click();
  await expect(writer.field('Page title')).toHaveValue('Later');
  await writer.pasteText(`${'filler\n\n'.repeat(60)}## Part\n\nwanted\n\n## Other\n\nunwanted`);
  await writer.item('Untitled').click();
  await writer.write(' ![[Later#Part]]');
  await expect(writer.content.locator('.embedded')).toHaveText('Partwanted');
  await writer.role('link', 'Later › Part').first().click();
  await expect(writer.role('heading', 'Other')).toBeInViewport();
});

test('find and replace, the outline, the word count, the shortcuts and print', async ({ writer }) => {
  await writer.pasteText(`# Cats\n\ncat and **cat**\n\n${'line\n\n'.repeat(80)}## End`);
  await expect(writer.page.getByText('85 words')).toBeVisible();
  await writer.press('Control+f');
  await writer.field('Find').fill('cat');
  await expect(writer.role('search')).toContainText('1 of 3');
  await writer.button('Match case').click();
  await writer.field('Replace with').fill('$& dog');
  await writer.button('Replace all').click();
  await expect.poll(writer.html).toContain('<h1>Cats</h1><p>$&amp; dog and <strong>$&amp; dog</strong></p>');

  await writer.button('Page tools').click();
  await writer.role('menuitem', 'Outline').click();
  await writer.button('Cats').click();
  await expect(writer.role('heading', 'End')).not.toBeInViewport();
  await writer.button('End').click();
  await expect(writer.role('heading', 'End')).toBeInViewport();
  await writer.press('Control+/');
  await expect(writer.role('dialog', 'Shortcuts')).toContainText('Ctrl+B');
  await expectAccessible(writer);
  expect((await writer.page.pdf()).toString('latin1').match(/\/Type \/Page\b/g).length).toBeGreaterThan(2);
});
