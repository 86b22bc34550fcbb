import * as prng from 'lib0/prng';
import { randomId } from '../bytes/ids';
import { useDevices } from '../testing/test-device';
import { until } from '../testing/until';
import { uniqueCharacters } from '../text/testing/random-edits';

/** Eight workspaces share one thread, which takes a slow machine over the usual minute. */
const PATIENCE_MS = 170_000;

describe('eight peers, with partitions and restarts', () => {
  const device = useDevices();

  for (const seed of [1, 2]) {
    it(
      `converge with nothing lost (seed ${seed})`,
      async () => {
        const random = prng.create(seed);
        const fresh = uniqueCharacters();
        const peers = await Promise.all(Array.from({ length: 8 }, () => device()));
        const [owner, ...others] = peers;
        const first = await owner.createNotebook();
        for (const peer of others) await peer.join(owner, first);
        const section = (await owner.outline(first.notebook)).tree.get(first.document).parent;
        const typed = new Map([[first, '']]);

        const steps = {
          type: async (peer) => {
            const key = prng.oneOf(random, [...typed.keys()]);
            const text = fresh(1);
            if (!(await peer.workspace.log.read(key, (doc) => doc.getMap('meta').size))) return;
            await peer.append(key, text);
            typed.set(key, typed.get(key) + text);
          },
          addPage: async (peer) => {
            const key = { ...first, document: randomId() };
            await peer.do({
              type: 'node.create',
              notebook: key.notebook,
              node: key.document,
              kind: 'page',
              title: '',
              to: { parent: section, index: 0 },
            });
            typed.set(key, '');
          },
          partition: () => {
            const side = peers.filter(() => prng.bool(random));
            for (const a of side) for (const b of peers) if (!side.includes(b)) owner.network.cut(a.id, b.id);
          },
          heal: () => owner.network.heal(),
          restart: (peer) => peer.restart(),
        };
        const weighted = [...Array(14).fill('type'), 'addPage', 'partition', 'heal', 'restart'];
        for (let count = 0; count < 150; count++)
          await steps[prng.oneOf(random, weighted)](prng.oneOf(random, peers));

        owner.network.heal();
        for (const [key, text] of typed) {
          const merged = await until(async () =>
            [await owner.text(key)].find(({ length }) => length >= text.length)?.split(''),
          );
          expect(merged.toSorted().join('')).toBe(text);
          for (const peer of others) await peer.reads(key, merged.join(''));
        }
        for (const peer of peers)
          await until(
            async () => (await peer.outline(first.notebook)).tree.childrenOf(section).length === typed.size,
          );
        expect(peers.flatMap(({ problems }) => problems)).toEqual([]);
      },
      PATIENCE_MS,
    );
  }
});
