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
