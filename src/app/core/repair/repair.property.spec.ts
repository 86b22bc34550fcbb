import fc from 'fast-check';
import * as Y from 'yjs';
import { readProperties } from '../markdown/properties';
import { setPageProperty } from '../markdown/property-edits';
import { readMarkdown } from '../markdown/read-markdown';
import { recordsOf } from '../text/flat/records';
import { doc, p } from '../text/testing/builders';
import {
  charactersOf,
  performEdit,
  randomCutOrPaste,
  randomEdit,
  sampleDocument,
  uniqueCharacters,
} from '../text/testing/random-edits';
import { merge, replicasOf } from '../text/testing/replica';
import { repair } from './repair';

const RUNS = 150;
const IN_CELL = /Cell|Row|Column|deleteTable|align/;
const who = fc.nat(2);
const hears = fc.record({ who, from: who });
const script = (...kinds) => fc.array(fc.oneof(...kinds), { maxLength: 40, size: 'max' });
const mend = ({ ydoc, text }) => ydoc.transact((transaction) => repair(transaction, [text]), 'repair');

/** It throws, so that the script is shrunk. */
function check(holds, what) {
  if (!holds) throw new Error(what);
  expect(holds).toBeTrue();
}

/** Each repairs whenever it hears of another. Gives the document on which they end. */
function play(replicas, actions, act) {
  for (const action of actions) {
    const replica = replicas[action.who];
    if (action.from === undefined) act(replica, action);
    else replica.receive(Y.encodeStateAsUpdate(replicas[action.from].ydoc));
    if (action.from !== undefined) mend(replica);
    check(replica.state.doc.eq(replica.stored()), 'the editor differs from what is stored');
  }
  const sent = () => replicas.reduce((sum, { outbox }) => sum + outbox.length, 0);
  for (let [round, before] = [0, -1]; before !== sent(); round++) {
    check(round < 8, 'the repairs do not end');
    before = sent();
    merge(...replicas);
    replicas.forEach(mend);
  }
  const { doc } = replicas[0].state;
  check(
    replicas.every(({ state }) => state.doc.eq(doc)),
    'the replicas differ',
  );
  return doc;
}

describe('two people', () => {
  it('who edit different halves of a page get both edits', () => {
    fc.assert(
      fc.property(randomEdit, randomEdit, (...edits) => {
        const fresh = uniqueCharacters();
        const [top, bottom] = [sampleDocument(fresh), sampleDocument(fresh)];
        const start = doc(
          ...top.children,
          p('first of the lines between'),
          p('middle'),
          p('last'),
          ...bottom.children,
        );
        const replicas = replicasOf(start);
        const size = top.content.size - 2;
        const halves = replicas.map((replica, half) => {
          const edit = edits[half];
          // A table of the sample has eight places in its cells.
          const at = IN_CELL.test(edit.name)
            ? half * 8 + (edit.at % 8)
            : 1 + half * (start.content.size - size - 2) + (edit.at % size);
          if (edit.name !== 'move') performEdit(replica, { ...edit, at }, fresh);
          const blocks = replica.state.doc.children;
          const middle = blocks.findIndex(({ textContent }) => textContent === 'middle');
          return half ? blocks.slice(middle) : blocks.slice(0, middle);
        });
        const merged = play(replicas, [], null);
        check(merged.eq(doc(...halves.flat())), `${merged}`);
      }),
      { seed: 16, numRuns: RUNS },
    );
  });

  it('who make the same edit, adding nothing, get it once', () => {
    // `anyBlock` can make two blocks of front matter, which a repair joins.
    const adds = /type|split|rule|break|atom|^table|add|paste|anyBlock/i;
    fc.assert(
      fc.property(
        randomEdit.filter(({ name }) => !adds.test(name)),
        (edit) => {
          const fresh = uniqueCharacters();
          const replicas = replicasOf(sampleDocument(fresh));
          const [once] = replicas.map((replica) => (performEdit(replica, edit, fresh), replica.state.doc));
          const merged = play(replicas, [], null);
          check(merged.eq(once), `${merged}\n${once}`);
        },
      ),
      { seed: 16, numRuns: RUNS },
    );
  });
});

describe('three replicas that repair their merges', () => {
  const edit = fc.record({ who, edit: fc.oneof(randomEdit, randomEdit, randomCutOrPaste) });

  it('keep every character that nobody deleted, and double none that nobody copied', () => {
    fc.assert(
      fc.property(script(edit, edit, hears), (actions) => {
        const fresh = uniqueCharacters();
        const start = sampleDocument(fresh);
        const [typed, deleted, copied] = [new Set(charactersOf(start)), new Map(), new Set()];
        const doc = play(replicasOf(start, 3), actions, (replica, { edit }) => {
          const before = charactersOf(replica.state.doc);
          const meant = performEdit(replica, edit, fresh)?.doc;
          if (!meant) return;
          const after = charactersOf(meant);
          const count = (each, change) => deleted.set(each, (deleted.get(each) ?? 0) + change);
          for (const each of before) count(each, 1);
          for (const each of after) if (typed.has(each)) count(each, -1);
          for (const each of after) typed.add(each);
          if (['move', 'pasteCut'].includes(edit.name))
            for (const { insert } of replica.lastEdit?.operations ?? [])
              for (const each of insert?.text ?? '') copied.add(each);
        });
        const shown = charactersOf(doc);
        const lost = [...typed].filter((each) => !(deleted.get(each) > 0) && !shown.includes(each));
        const doubled = shown.filter((each, index) => shown.indexOf(each) < index && !copied.has(each));
        check(!lost.length && !doubled.length, `lost ${lost}, doubled ${doubled} in ${doc}`);
      }),
      { seed: 16, numRuns: RUNS },
    );
  });

  it('double no block by moving it', () => {
    const move = fc.record({ who, edit: randomEdit.map((each) => ({ ...each, name: 'move' })) });
    fc.assert(
      fc.property(script(move, move, hears), (actions) => {
        const fresh = uniqueCharacters();
        const start = sampleDocument(fresh);
        const end = play(replicasOf(start, 3), actions, (replica, { edit }) =>
          performEdit(replica, edit, fresh),
        );
        check(String(charactersOf(end).sort()) === String(charactersOf(start).sort()), `${end}`);
      }),
      { seed: 16, numRuns: RUNS },
    );
  });

  it('end alike when they also undo and redo', () => {
    const undo = fc.record({ who, history: fc.constantFrom('undo', 'undo', 'redo') });
    fc.assert(
      fc.property(script(edit, edit, undo, hears), (actions) => {
        const fresh = uniqueCharacters();
        play(replicasOf(sampleDocument(fresh), 3), actions, (replica, { edit, history }) => {
          if (edit) performEdit(replica, edit, fresh);
          else replica.history[history]();
          mend(replica);
        }).check();
      }),
      { seed: 16, numRuns: RUNS },
    );
  });

  const propertiesOf = ({ firstChild }) =>
    readProperties(firstChild.type.name === 'front_matter' ? firstChild.textContent : '');
  const starts = fc.constantFrom('text', '---\na: start\nb: start\ntags: [start]\n---');

  it('have each property once, with a value that somebody set', () => {
    const set = fc.record({
      who,
      name: fc.constantFrom('a', 'b', 'c'),
      removes: fc.nat(4).map((each) => !each),
    });
    fc.assert(
      fc.property(starts, script(set, set, hears), (start, actions) => {
        const given = new Set(['a start', 'b start', 'tags start']);
        const doc = play(replicasOf(readMarkdown(start), 3), actions, (replica, { name, removes }) => {
          const value = `v${given.size}`;
          given.add(`${name} ${value}`);
          replica.dispatch(setPageProperty(replica.state.tr, name, removes ? undefined : value));
        });
        const found = propertiesOf(doc);
        check(
          found.every(({ name, value }) => given.has(`${name} ${value}`)),
          `${doc}`,
        );
        check(new Set(found.map(({ name }) => name)).size === found.length, `${doc}`);
      }),
      { seed: 16, numRuns: RUNS },
    );
  });

  it('have in a list what was added and not removed', () => {
    const change = fc.record({ who, pick: fc.nat(5) });
    fc.assert(
      fc.property(starts, script(change, change, hears), (start, actions) => {
        const wanted = new Set(start === 'text' ? [] : ['start']);
        const tagsOf = (doc) => propertiesOf(doc).find(({ name }) => name === 'tags')?.value ?? [];
        let count = 0;
        const doc = play(replicasOf(readMarkdown(start), 3), actions, (replica, { pick }) => {
          const tags = tagsOf(replica.state.doc);
          if (pick < tags.length) wanted.delete(tags.splice(pick, 1)[0]);
          else wanted.add(tags[tags.push(`t${count++}`) - 1]);
          replica.dispatch(setPageProperty(replica.state.tr, 'tags', tags));
        });
        check(String(tagsOf(doc).sort()) === String([...wanted].sort()), `${[...wanted]} in ${doc}`);
      }),
      { seed: 16, numRuns: RUNS },
    );
  });

  it('skip records that are faulty, or that name what is not there', () => {
    const [one] = replicasOf(readMarkdown('one\n\ntwo'), 1);
    const { doc } = one.state;
    const [absent, inMap] = [[[99, 0, 2 ** 40]], [[1000, 0, 1]]];
    for (const [index, value] of [
      null,
      'text',
      [],
      { turn: 1, items: absent },
      { turn: 2, items: inMap },
    ].entries())
      recordsOf(one.ydoc, 'claims').set(`${index}:0 property text 0`, value);
    recordsOf(one.ydoc, 'holes').set('a', {
      blocks: [
        [1000, 0, null],
        [99, 0, null],
      ],
      end: [99, 1],
      joins: true,
    });
    recordsOf(one.ydoc, 'copies').set('a', { from: inMap, to: absent, end: [1000, 0], seen: [] });
    mend(one);
    expect(one.state.doc.eq(doc)).toBeTrue();
  });
});
