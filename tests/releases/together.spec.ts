import { addServer, keepOn, signIn, upToDate, withoutWebRtc } from '../support/accounts';
import { Artist, ramp } from '../support/artist';
import { filesStoredIn } from '../support/stored';
import { expect, test } from '../support/test';
import { CURRENT, RELEASES } from './builds';

/** Both are on a page that reads “one”. Each writes, attaches and draws, together and apart, and the other has it. */
async function coEdit(a, b) {
  await b.sees('<p>one</p>');
  await b.write(' two');
  await a.sees('<p>one two</p>');
  await a.workOffline(true);
  await a.place('one');
  await a.type(' apart');
  await b.write(' three');
  await a.workOffline(false);
  for (const person of [a, b]) await person.sees('<p>one apart two three</p>');

  for (const [name, sender, receiver] of [
    ['first', a, b],
    ['second', b, a],
  ]) {
    await sender.write('\n');
    await sender.paste({}, { [`${name}.txt`]: btoa(name) });
    await expect.poll(() => filesStoredIn(receiver.page)).toContain(name);
    const bytes = await receiver.downloaded(() => receiver.content.getByText(`${name}.txt`).click());
    expect(String(bytes)).toBe(name);
  }

  await a.button('New canvas').click();
  await a.field('Page title').fill('Sketch');
  await b.openPage('Sketch');
  const artists = await Promise.all([a, b].map(Artist.for));
  for (const [index, artist] of artists.entries()) {
    await artist.person.button('Pen').click();
    await artist.drag(ramp(200 + 100 * index));
  }
  for (const artist of artists)
    await artist.seesInk(
      [200, 250, 300].map((y) => [250, y]),
      '#.#',
    );
}

for (const release of RELEASES) {
  for (const builds of [
    [release, CURRENT],
    [CURRENT, release],
  ]) {
    const [first, second] = builds.map(({ name }) => name);

    // The guest's app reaches the owner through the signalling of the owner's build.
    test(`${second} joins ${first}, and they co-edit`, async ({ visit }) => {
      const servers = await Promise.all(builds.map((build) => build.serve()));
      const [owner, guest] = await Promise.all(servers.map(({ url }) => visit({ url })));
      await owner.createNotebook();
      await owner.write('one');
      await guest.askToJoin(await owner.share('Invite link'));
      await owner.button('Allow editing').click();
      await coEdit(owner, guest);
      await Promise.all(servers.map((server) => server.stop()));
    });

    test(`${first} signs up on the server of ${second}, and syncs with its app through that alone`, async ({
      visit,
    }) => {
      const servers = await Promise.all(builds.map((build) => build.serve()));
      const [a, b] = await Promise.all(servers.map(({ url }) => visit({ url, before: withoutWebRtc })));
      await a.createNotebook();
      await a.write('one');
      await keepOn(servers[1], a, 'me');
      await addServer(b, servers[1]);
      await signIn(b, 'me');
      await upToDate(b);
      await coEdit(a, b);
      await Promise.all(servers.map((server) => server.stop()));
    });
  }
}

test('release 1 co-edits lines and tasks, is asked to update once a page has more, and loses no offline writing', async ({
  visit,
}) => {
  const servers = await Promise.all([CURRENT, RELEASES[0]].map((build) => build.serve()));
  const [now, old] = await Promise.all(servers.map(({ url }) => visit({ url })));
  const ticks = ({ content }) => content.getByRole('checkbox');
  await now.createNotebook();
  await now.write('first\nsecond\n[ ] milk');
  await old.askToJoin(await now.share('Invite link'));
  await now.button('Allow editing').click();
  await ticks(now).check();
  await expect(ticks(old)).toBeChecked();
  await ticks(old).uncheck();
  await expect(ticks(now)).not.toBeChecked();

  await old.workOffline(true);
  await old.place('fir');
  await old.type('X');
  await now.place('first', true);
  await now.press('Control+b', 'Control+Shift+ArrowDown');
  await old.workOffline(false);
  await expect.poll(now.html).toContain('<p>second</p><p><strong>firXst</strong></p>');
  await expect(old.page.getByText('to change it, update the app')).toBeVisible();
  await expect(old.content).toContainText(/firXst.*second.*milk/s);
  await Promise.all(servers.map((server) => server.stop()));
});

test('release 1 types among colours, alignment, merged cells and their lists, and keeps them', async ({
  visit,
}) => {
  const page = (end) =>
    [
      `<p align="center">mid${end}dle</p>`,
      `<span style="color: red">ro${end}se</span> <kbd>Ke${end}y</kbd>`,
      `- [/] star${end}ted`,
      `<table>\n<tr><th colspan="2">wi${end}de</th></tr>\n<tr><td style="background-color: red">fil${end}led</td><td><ul><li>it${end}em</li></ul></td></tr>\n</table>`,
    ].join('\n\n');
  const servers = await Promise.all([CURRENT, RELEASES[0]].map((build) => build.serve()));
  const [now, old] = await Promise.all(servers.map(({ url }) => visit({ url })));
  await now.openImported({ 'Looks.md': page('') });
  await old.askToJoin(await now.share('Invite link'));
  await now.button('Allow editing').click();
  await expect(old.content).toContainText('filled');
  for (const start of ['mid', 'ro', 'Ke', 'star', 'wi', 'fil', 'cell_itemit']) {
    await old.place(start);
    await old.type('X');
  }
  await now.button('Markdown').click();
  await expect.poll(async () => (await now.markdown()).trim()).toBe(page('X'));
  await Promise.all(servers.map((server) => server.stop()));
});
