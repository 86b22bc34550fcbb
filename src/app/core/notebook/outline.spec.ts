import fc from 'fast-check';
import * as Y from 'yjs';
import { metaOf, SCHEMA_VERSION } from '../storage/document-schema';
import { useDevices } from '../testing/test-device';
import { Outline } from './outline';

describe('an outline', () => {
  const ids = Array.from({ length: 8 }, (_, index) => `node000${index}`);
  const shape = ({ tree }) => Array.from(tree.walk(), ({ node, depth }) => `${depth} ${node.id}`);

  it('shows every node once, the same everywhere, after any concurrent moves', () => {
    const move = fc.record({
      who: fc.nat(2),
      node: fc.constantFrom(...ids),
      parent: fc.constantFrom(null, ...ids),
      index: fc.nat(3),
    });
    fc.assert(
      fc.property(fc.array(move, { maxLength: 25, size: 'max' }), (moves) => {
        const outlines = [1, 2, 3].map((clientID) => Outline.of(Object.assign(new Y.Doc(), { clientID })));
        const merge = () =>
          outlines.forEach((from) =>
            outlines.forEach((to) => Y.applyUpdate(to.doc, Y.encodeStateAsUpdate(from.doc))),
          );
        ids.forEach((id, index) => {
          outlines[0].add(id, index < 4 ? 'section' : 'page', '');
          outlines[0].place(id, { parent: index < 4 ? null : ids[0], index });
        });
        merge();
        for (const { who, node, parent, index } of moves) {
          const { tree } = outlines[who];
          if (tree.mayMove(tree.get(node), parent)) outlines[who].place(node, { parent, index });
        }
        merge();
        expect(
          shape(outlines[0])
            .map((row) => row.slice(2))
            .sort(),
        ).toEqual(ids);
        expect(outlines.map(shape)).toEqual(outlines.map(() => shape(outlines[0])));
        expect(outlines[0].tree.childrenOf(null).every(({ kind }) => kind === 'section')).toBeTrue();
      }),
      { seed: 3, numRuns: 300 },
    );
  });
});

describe('a page of a newer schema', () => {
  const device = useDevices();

  it('is read, and not changed', async () => {
    const writer = await device();
    const page = await writer.createNotebook();
    await writer.append(page, 'future');
    metaOf((await writer.open(page)).doc).set('schema', SCHEMA_VERSION + 1);
    await writer.append(page, ' past');
    expect(await writer.text(page)).toBe('future');
    expect(writer.problems).toEqual([jasmine.stringMatching(/Update the app/)]);
  });
});
