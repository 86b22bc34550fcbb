import { randomBytes } from 'node:crypto';
import { keepOn, upToDate, withoutWebRtc } from '../support/accounts';
import { deleteForever, openBySearch, quotaOf, restoreBeforeDeletion } from '../support/mishaps';
import { startTwinleaf } from '../support/servers';
import { expect, test } from '../support/test';
import { dataPath } from './data';

/** The Markdown of each page outside the trash, by its ID, and the number of files. */
async function exported(person) {
  await person.button('Notebook actions').click();
  const { pages, attachments } = JSON.parse(
    await person.downloaded(() => person.role('menuitem', 'Export as JSON').click()),
  );
  const shown = pages
    .filter(({ trashed }) => !trashed)
    .map(({ id, title, markdown }) => [id, `${title}\n${markdown}`]);
  return { pages: Object.fromEntries(shown), files: attachments.length };
}

test('two browsers co-edit the vault through every mishap, and lose nothing', async ({ visit }) => {
  let server = await startTwinleaf();
  const name = 'markdown-vault';
  let a = await visit({ url: server.url });
  const chooser = a.page.waitForEvent('filechooser');
  await a.button('choose a whole folder').click();
  await (await chooser).setFiles(dataPath(name));
  await a.button('Open notebook').click();
  const before = await exported(a);
  expect(Object.keys(before.pages).length).toBeGreaterThanOrEqual(86);

  const b = await visit({ url: `${server.url}healthz` });
  await (
    await quotaOf(b)
  )(30e6);
  await b.page.goto(server.url);
  await b.join(a);
  await expect(a.page.getByText('also on 1 other device')).toBeVisible();
  await keepOn(server, a, 'first', name);
  await keepOn(server, b, 'second', name);

  const typed = [];
  const add = async (person, title) => {
    await openBySearch(person, title, title);
    typed.push(`MISHAP${typed.length}X`);
    await person.write(`\n${typed.at(-1)}`);
    await person.saved();
  };

  await test.step('a file that does not fit', async () => {
    await add(b, 'principles');
    await b.paste({}, { 'film.mov': randomBytes(40e6).toString('base64') });
    await expect(b.page.getByText(/“film.mov”.*does not fit/)).toBeVisible();
    await b.button('Dismiss').click();
    await add(b, 'installation');
  });

  await test.step('a closed tab, and then everything replaced', async () => {
    await a.workOffline(true);
    await add(a, 'inbox');
    const url = a.page.url();
    await a.page.close();
    a = await visit({ url, beside: a, before: withoutWebRtc });
    await expect(a.content).toContainText(typed.at(-1));
    await a.write('');
    await a.press('Control+a', 'Control+a', 'Control+a');
    await a.type('x');
    await expect(a.content).toHaveText('x');
    await restoreBeforeDeletion(a);
    await expect(a.content).toContainText(typed.at(-1));
    await a.workOffline(false);
  });

  await test.step('a page deleted forever while the other writes in it offline, and a server that crashes', async () => {
    await b.workOffline(true);
    await add(b, 'orphans');
    await openBySearch(a, 'orphans', 'orphans');
    await deleteForever(a, 'orphans');
    await upToDate(a, name);
    await server.stop();
    await b.workOffline(false);
    await add(b, 'web-clipper');
    server = await server.again();
    for (const person of [a, b])
      await expect(person.page.getByRole('alert')).toContainText('“orphans” is back');
    await openBySearch(a, typed.at(-2), 'orphans');
  });

  const withoutTyped = ({ pages, files }) => ({
    files,
    pages: Object.fromEntries(
      Object.entries(pages).map(([id, text]) => [
        id,
        text.replace(/\s*(^[-*>\d. ]*(\[ \] )?)?MISHAP\d+X/gm, '').trimEnd(),
      ]),
    ),
  });
  for (const person of [a, b, a]) await upToDate(person, name);
  for (const person of [a, b]) {
    await person.page.reload();
    const after = await exported(person);
    expect(
      JSON.stringify(after.pages)
        .match(/MISHAP\d+X/g)
        .sort(),
    ).toEqual(typed);
    expect(withoutTyped(after)).toEqual(withoutTyped(before));
  }
  await server.stop();
});
