import { createHash, randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { expectAccessible } from '../support/axe';
import { WHOLE_BROWSER } from '../support/chromium';
import { shortened } from '../support/clock';
import { expect, test } from '../support/test';
import { frame, sendAndBeDropped, wireTap } from '../support/wire-tap';

// The headless shell captures no sound or picture.
test.use(WHOLE_BROWSER);

/** Runs in the page: keeps every script that it loads, track that it captures and connection that it makes. */
function mediaTap() {
  performance.setResourceTimingBufferSize(10_000);
  const tap = (window.media = { tracks: [], connections: [] });
  const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  navigator.mediaDevices.getUserMedia = async (wanted) => {
    const stream = await open(tap.missing ? { audio: { deviceId: { exact: 'unplugged' } } } : wanted);
    tap.tracks.push(...stream.getTracks());
    return stream;
  };
  window.RTCPeerConnection = class extends RTCPeerConnection {
    constructor(...args) {
      super(...args);
      tap.connections.push(this);
    }
  };
}

/** From how many people sound with some energy in it, or decoded pictures, have arrived. */
const receiving = ({ page }, kind) =>
  expect.poll(() =>
    page.evaluate(async (kind) => {
      const reports = await Promise.all(
        window.media.connections
          .filter(({ connectionState }) => connectionState === 'connected')
          .map((each) => each.getStats()),
      );
      return reports.filter((report) =>
        [...report.values()].some(
          (entry) =>
            entry.type === 'inbound-rtp' &&
            entry.kind === kind &&
            (entry.totalAudioEnergy || entry.framesDecoded) > 0,
        ),
      ).length;
    }, kind),
  );
const tracksOf = ({ page }) => page.evaluate(() => window.media.tracks.map(({ readyState }) => readyState));
const inCall = (person) => person.role('list', 'In the call').getByRole('listitem');

async function members(visit, count) {
  const people = await Promise.all(Array.from({ length: count }, () => visit({ before: mediaTap })));
  await people[0].createNotebook();
  for (const person of people.slice(1)) await person.join(people[0]);
  return people;
}

async function toContact(person, command, index = 0) {
  await person.role('link', 'Contacts').click();
  await expect(person.page.getByRole('main').getByRole('listitem').nth(index)).toContainText('Connected');
  await person
    .button(/^Actions for/)
    .nth(index)
    .click();
  await person.role('menuitem', command).click();
}

test('three people hear each other, see video that is switched on later, and leave', async ({ visit }) => {
  test.slow();
  const [a, b, first] = await members(visit, 3);
  const c = await visit({ beside: first, url: first.page.url(), before: mediaTap });
  const scripts = () =>
    a.page.evaluate(async () =>
      (
        await Promise.all(
          performance
            .getEntriesByType('resource')
            .filter(({ name }) => name.endsWith('.js'))
            .map(async ({ name }) => (await fetch(name)).text()),
        )
      ).join(),
    );
  expect((await scripts()).includes('Share screen')).toBe(false);
  await a.button('Start call').click();
  await expect(b.button('Join call')).toBeVisible();
  await expect(a.button('Share screen')).toBeVisible();
  expect([await tracksOf(b), (await scripts()).includes('Share screen')]).toEqual([[], true]);
  for (const person of [b, c]) await person.button('Join call').click();
  for (const person of [a, b, c]) await receiving(person, 'audio').toBe(2);
  await expect(a.role('img', 'Speaking').first()).toBeVisible();

  await b.role('link', 'Settings').click();
  const connections = () =>
    b.page.evaluate(() => window.media.connections.filter((each) => each.getTransceivers().length).length);
  const before = await connections();
  await b.button('Camera').click();
  for (const person of [a, c]) await receiving(person, 'video').toBe(1);
  await expect(a.page.locator('video')).toHaveJSProperty('readyState', 4);
  expect(await connections()).toBe(before);
  await b.button('Camera').click();
  await b.button('Mute').click();
  await expect(a.role('img', 'Muted')).toHaveCount(1);
  await expectAccessible(a);

  await first.page.close();
  await a.workOffline(true);
  await expect(inCall(a)).toHaveCount(1);
  await a.workOffline(false);
  await receiving(c, 'audio').toBe(1);
  await expect(inCall(a)).toHaveCount(3);
  await receiving(a, 'audio').toBe(1);
  (await c.page.context().newCDPSession(c.page)).send('Page.crash').catch(() => undefined);
  await expect(inCall(a)).toHaveCount(2);
  for (const person of [a, b]) await person.button('Leave call').click();
  expect([await tracksOf(a), await tracksOf(b)]).toEqual([['ended'], ['ended', 'ended']]);
});

test('a ring is declined, cancelled, unanswered, met with busy, or accepted with no microphone', async ({
  visit,
}) => {
  const [a, b] = await members(visit, 2);
  const told = (person, words) => expect(person.page.getByText(words)).toBeVisible();
  await toContact(a, 'Call');
  await b.button('Decline call').click();
  await told(a, 'declined the call');
  await toContact(a, 'Call');
  await expect(b.button('Accept call')).toBeVisible();
  await a.button('Leave call').click();
  await told(b, 'called, and hung up');

  await b.button('Start call').click();
  await expect(b.role('region', 'Call')).toContainText('can join');
  await expect.poll(() => tracksOf(b)).toEqual(['live']);
  await toContact(a, 'Call');
  await told(a, 'is in another call');
  await b.button('Leave call').click();

  await b.page.evaluate(() => (window.media.missing = true));
  await toContact(a, 'Call');
  await b.button('Accept call').click();
  await told(b, /microphone.*You can still listen/);
  await receiving(b, 'audio').toBe(1);
  await b.button('Leave call').click();
  await told(a, 'has left the call');

  await a.page.evaluate(shortened(45_000));
  await toContact(a, 'Call');
  await told(a, 'did not answer');
  await told(b, 'You missed a call');
  expect(new Set(await tracksOf(a))).toEqual(new Set(['ended']));
});

test('a stranger can neither ring nor offer a file', async ({ writer, visit }) => {
  const stranger = await visit({ before: wireTap });
  const id = await writer.share();
  await stranger.askToJoin(id);
  const state = {
    room: 'r',
    with: id.toLowerCase().replaceAll('-', ''),
    session: 's',
    seat: 0,
    ringing: true,
    microphone: true,
    camera: false,
    screen: false,
  };
  for (const [index, message] of [
    { type: 'call', state },
    { type: 'offer', id: 'x', name: 'x', size: 1, hash: '0'.repeat(64) },
  ].entries()) {
    await expect
      .poll(() =>
        stranger.page.evaluate(
          () => window.tap.heard.split('"pong"').length > 1 && window.tap.heard.match(/"proof"/g).length,
        ),
      )
      .toBe(index + 1);
    await expect(writer.button('Decline')).toBeVisible();
    await sendAndBeDropped(stranger, [frame(message)]);
  }
  await expect(writer.role('complementary', 'Calls and files')).toHaveCount(0);
});

test('chat written apart arrives in one order, is counted, links to pages and is found', async ({
  visit,
}) => {
  const people = await members(visit, 3);
  const [a, b, c] = people;
  await a.field('Page title').fill('Plan');
  for (const [person, name] of [
    [a, 'a'],
    [b, 'b'],
  ]) {
    await person.workOffline(true);
    await person.button('Chat').click();
    await person.field('Message').focus();
    await person.type(`${name}1 <b>\n${name}2 rhubarb${name} [[Plan]]\n`);
  }
  for (const person of [a, b]) await person.workOffline(false);
  await expect(c.button('Chat, 4 unread')).toBeVisible();
  await c.press('Control+k');
  await c.type('rhubarba\n');
  const messages = (person) => person.role('log', 'Messages').locator('p');
  await expect(messages(c)).toHaveText([/1 <b>/, /1 <b>/, /2 rhubarb. Plan/, /2 rhubarb. Plan/]);
  for (const person of [a, b]) await expect(messages(person)).toHaveText(await messages(c).allTextContents());
  await expect(c.button('Chat')).toBeVisible();
  await expectAccessible(c);
  await c.addPage('Other');
  await messages(c).getByRole('link').first().click();
  await expect(c.field('Page title')).toHaveValue('Plan');
});

test('a 50 MB file arrives intact while typing still syncs', async ({ visit }) => {
  test.slow();
  const [a, b] = await members(visit, 2);
  const [path, bytes] = [test.info().outputPath('big.bin'), randomBytes(50e6)];
  writeFileSync(path, bytes);
  const send = async () => {
    const chooser = a.page.waitForEvent('filechooser');
    await toContact(a, 'Send a file');
    await (await chooser).setFiles(path);
  };
  await send();
  await b.button('Refuse file').click();
  await expect(a.page.getByText('refused it')).toBeVisible();
  await a.button('Dismiss').click();
  await send();
  await a.role('link', 'Field notes').click();
  await a.write('');
  // Typing goes on until the file is there, and the page notes whether a letter came while it was under way.
  await b.content.evaluate((root) =>
    new MutationObserver(() => (window.typedMeanwhile ||= !!document.querySelector('progress'))).observe(
      root,
      { subtree: true, characterData: true },
    ),
  );
  await b.button('Accept file').click();
  await expect
    .poll(async () => (await a.type('x'), b.button('Save file').count()), {
      intervals: [20],
      timeout: 120_000,
    })
    .toBe(1);
  expect(await b.page.evaluate(() => window.typedMeanwhile)).toBe(true);
  const hashOf = (content) => createHash('sha256').update(content).digest('hex');
  expect(hashOf(await b.downloaded(() => b.button('Save file').click()))).toBe(hashOf(bytes));
  await expect(a.page.getByText('received it intact')).toBeVisible();
});

test('a voice note is recorded into the page, and plays', async ({ visit }) => {
  const [person] = await members(visit, 1);
  await person.write('/voice\n');
  await expect(person.page.getByRole('timer')).toHaveText(/Recording, 0:0[1-9]/);
  await person.button('Stop and add').click();
  await expect
    .poll(() => person.content.locator('audio').evaluate(({ duration }) => duration > 0.5 && duration < 60))
    .toBe(true);
  expect(await tracksOf(person)).toEqual(['ended']);
});
