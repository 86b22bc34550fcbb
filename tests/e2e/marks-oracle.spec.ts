import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { LoroDoc } from 'loro-crdt';
import { marks, schema } from '../../src/app/core/text/model/schema';
import { doc, p } from '../../src/app/core/text/testing/builders';
import { uniqueCharacters } from '../../src/app/core/text/testing/random-edits';
import { merge, replicasOf } from '../../src/app/core/text/testing/replica';

// Loro implements Peritext with none of our code. Each person changes a mark of their own, so that no tie is broken.
// What is typed at a mark's very edge is left out: there Loro goes by peer ID, and the paper's examples are the test.

const MARKS = ['bold', 'link', 'italic'];
const LENGTH = 12;

function loroCopies(text, count) {
  const seed = new LoroDoc();
  seed.getText('text').insert(0, text);
  return Array.from({ length: count }, () => {
    const copy = seed.fork();
    copy.configTextStyle({
      bold: { expand: 'after' },
      italic: { expand: 'after' },
      link: { expand: 'none' },
    });
    return copy;
  });
}

const byCharacter = (runs, leftOut) =>
  Object.fromEntries(
    runs.flatMap(([text, names]) =>
      [...text].map((character) => [character, leftOut.has(character) || names.sort().join()]),
    ),
  );

const range = fc.tuple(fc.nat(LENGTH - 1), fc.integer({ min: 1, max: 6 }));
const markings = fc.array(range, { maxLength: 3 });
const typing = fc.array(fc.tuple(fc.nat(99), fc.boolean()), { maxLength: 6 });

test('marks that are made while someone else types and deletes cover what they do in Loro', () => {
  fc.assert(
    fc.property(fc.tuple(markings, markings, markings), typing, (marked, keys) => {
      const fresh = uniqueCharacters();
      const start = fresh(LENGTH);
      const [ours, theirs] = [replicasOf(doc(p(start)), 4), loroCopies(start, 4)];
      const [edges, atAnEdge] = [[], new Set()];
      MARKS.forEach((name, who) => {
        for (const [from, length] of marked[who]) {
          const to = Math.min(LENGTH, from + length);
          edges.push(from, to);
          ours[who].dispatch(ours[who].state.tr.addMark(from + 1, to + 1, marks[name].create()));
          theirs[who].getText('text').mark({ start: from, end: to }, name, true);
        }
      });
      for (const [at, deletes] of keys) {
        const [{ state, dispatch }, text] = [ours[3], theirs[3].getText('text')];
        const [offset, character] = [at % (text.length + Number(!deletes)), fresh(1)];
        const origins = [...text.toString()].map((each) => start.indexOf(each));
        const [before, after] = [
          Math.max(-1, ...origins.slice(0, offset)),
          origins.slice(offset).find((each) => each >= 0) ?? LENGTH,
        ];
        if (edges.some((edge) => edge > before && edge <= after)) atAnEdge.add(character);
        dispatch(
          deletes
            ? state.tr.delete(offset + 1, offset + 2)
            : state.tr.insert(offset + 1, schema.text(character)),
        );
        if (deletes) text.delete(offset, 1);
        else text.insert(offset, character);
      }
      merge(...ours);
      for (const copy of theirs) theirs[0].import(copy.export({ mode: 'update' }));

      const { children } = ours[0].state.doc.firstChild;
      const delta = theirs[0].getText('text').toDelta();
      expect(
        byCharacter(
          children.map((node) => [node.text, node.marks.map(({ type }) => type.name)]),
          atAnEdge,
        ),
      ).toEqual(
        byCharacter(
          delta.map(({ insert, attributes = {} }) => [insert, Object.keys(attributes)]),
          atAnEdge,
        ),
      );
    }),
    { seed: 16, numRuns: 500 },
  );
});
