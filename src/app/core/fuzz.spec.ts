import fc from 'fast-check';
import protocol from '../../../tests/fixtures/protocol-1.json';
import { fromBase64 } from './bytes/base64';
import { Device } from './identity/device';
import { imported } from './interchange/testing/files';
import { Reassembler } from './links/frames';
import { handshake } from './links/handshake';
import { decodeMessage, encodeMessage } from './links/messages';
import { channelPair } from './links/testing/memory-network';
import { Wire } from './links/wire';
import { readMarkdown } from './markdown/read-markdown';
import { EVERYTHING } from './markdown/testing/everything';
import { writeMarkdown } from './markdown/write-markdown';
import { decodeObject } from './storage/objects';

const seeded = (numRuns) => ({ seed: 11, numRuns });
const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255), fc.nat(3)), { minLength: 1, maxLength: 3 });
const damaged = (bytes, edits) =>
  Uint8Array.from(
    edits.reduce((all, [at, value, removed]) => all.toSpliced(at % all.length, removed, value), [...bytes]),
  );

/** The paths of all values in some JSON. */
const pathsIn = (value, path = []) => [
  path,
  ...(value && typeof value === 'object'
    ? Object.keys(value).flatMap((key) => pathsIn(value[key], [...path, key]))
    : []),
];
function withValue(json, pick, value) {
  const copy = structuredClone(json);
  const paths = pathsIn(json).slice(1);
  const path = paths[pick % paths.length];
  path.slice(0, -1).reduce((inner, key) => inner[key], copy)[path.at(-1)] = value;
  return copy;
}

describe('fuzzing', () => {
  it('finds that a damaged frame or object is refused, or is a valid one', () => {
    const outcomes = new Set();
    const property = fc.property(fc.constantFrom(...protocol.frames), damage, (frame, edits) => {
      const bytes = damaged(fromBase64(frame), edits);
      let message;
      try {
        const whole = new Reassembler(1e6).push(bytes);
        message = whole && decodeMessage(whole);
        decodeObject(bytes);
      } catch (error) {
        // Refusing is one of the two right answers.
        outcomes.add(error instanceof Error ? 'refused' : 'threw something else');
      }
      if (message) expect(outcomes.add('read') && decodeMessage(encodeMessage(message))).toEqual(message);
    });
    fc.assert(property, seeded(3000));
    expect([...outcomes].sort()).toEqual(['read', 'refused']);
  });

  it('finds that no altered field gets through the handshake', async () => {
    const [dialler, answerer] = await Promise.all(
      [0, 1].map(async () => Device.from(await Device.generateKeys())),
    );
    const property = fc.asyncProperty(
      fc.constantFrom('hello', 'proof'),
      fc.nat(),
      fc.jsonValue({ maxDepth: 1 }),
      async (type, pick, value) => {
        const [near, far] = channelPair().map((channel) => new Wire(channel));
        const send = near.send.bind(near);
        let altered = false;
        near.send = (message) => {
          const sent =
            message.type === type
              ? { ...withValue({ ...message, type: undefined }, pick, value), type }
              : message;
          altered ||= JSON.stringify(sent) !== JSON.stringify(message);
          send(sent);
        };
        const [, answered] = await Promise.allSettled([
          handshake(near, dialler, 'a', answerer.id),
          handshake(far, answerer, 'b', null),
        ]);
        [near, far].forEach((wire) => wire.close());
        expect(answered.status).toBe(altered ? 'rejected' : 'fulfilled');
      },
    );
    await fc.assert(property, seeded(150));
  });

  it('finds that a damaged export imports, or is refused in words of our own', async () => {
    const canvas = JSON.stringify({
      nodes: [{ id: 'a', type: 'text', text: 'box', x: 0, y: 0, width: 99, height: 99 }],
    });
    const { file } = await imported({ 'a.md': '# A ![](c.png)', 'b.canvas': canvas, 'c.png': 'picture' });
    const property = fc.asyncProperty(
      fc.nat(),
      fc.oneof(
        fc.jsonValue({ maxDepth: 1 }),
        fc.constantFrom(file.pages[0].id, '__proto__', 'AAAA', -1, 1e308),
      ),
      async (pick, value) => {
        const outcome = await imported({ 'x.json': JSON.stringify(withValue(file, pick, value)) }).then(
          ({ file }) => `${file.format}`,
          ({ message }) => message,
        );
        expect(outcome).toMatch(
          /^twinleaf-notebook$|^x\.json: (It is not|A newer|Two of|The box|The attachment)|^“x\.json” is of a kind/,
        );
      },
    );
    await fc.assert(property, seeded(400));
  });

  it('finds that any mix of Markdown’s extensions gives a valid page, and keeps its words', () => {
    const pieces = [
      ...new Set(EVERYTHING.match(/[^\w\s]{1,3}|\n+ */g)),
      ' ',
      ' ',
      ' keep ',
      '\n\nkeep\n\n',
      '<u>',
      '> [!note]',
      '\0',
      '\ud83d',
    ];
    const property = fc.property(
      fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }),
      (parts) => {
        const doc = readMarkdown(parts.join(''));
        doc.check();
        expect(writeMarkdown(doc).split('keep').length).toBeGreaterThanOrEqual(
          parts.join('').split('keep').length,
        );
      },
    );
    fc.assert(property, seeded(2000));
  });
});
