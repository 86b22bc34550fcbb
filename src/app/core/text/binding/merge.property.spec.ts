import fc from 'fast-check';
import { flatten } from '../projection/flatten';
import { project } from '../projection/project';
import {
  charactersOf,
  performEdit,
  randomEdit,
  sampleDocument,
  uniqueCharacters,
} from '../testing/random-edits';
import { merge, replicasOf } from '../testing/replica';

const who = fc.nat(2);
const edit = fc.record({ who, edit: randomEdit });
// Any update of another replica: out of order, twice, or not until the end.
const delivery = fc.record({ who, from: who, pick: fc.nat(999) });
const catchUp = fc.record({ who, from: who });
const undo = fc.record({ who, history: fc.constantFrom('undo', 'undo', 'redo') });
const script = (...kinds) => fc.array(fc.oneof(...kinds), { maxLength: 60, size: 'max' });

function assertSame(actual, expected, what) {
  if (!actual.eq(expected)) throw new Error(`${what}:\n  ${actual}\n  ${expected}`);
}

function play(actions) {
  const fresh = uniqueCharacters();
  const start = sampleDocument(fresh);
  const replicas = replicasOf(start, 3);
  const typed = new Set(charactersOf(start));
  const deleted = new Set();
  /** By a move that also had to mend its blocks. Only these may end up twice. */
  const copied = new Set();
  for (const action of actions) {
    const replica = replicas[action.who];
    if (action.edit) {
      const before = charactersOf(replica.state.doc);
      const meant = performEdit(replica, action.edit, fresh)?.doc;
      if (!meant) continue;
      const after = new Set(charactersOf(meant));
      for (const { insert } of action.edit.name === 'move' ? replica.lastEdit.operations : [])
        for (const character of insert?.text ?? '') copied.add(character);
      after.forEach((character) => typed.add(character));
      before.filter((character) => !after.has(character)).forEach((character) => deleted.add(character));
      // An atom that a merge put into code is shown as a placeholder, and is itself again once it is out.
      if (!meant.textContent.includes('\ufffc')) {
        assertSame(
          replica.state.doc,
          project(flatten(meant)),
          'the editor shows something other than the edit',
        );
      }
    } else if (action.history) {
      replica.history[action.history]();
    } else {
      const { outbox } = replicas[action.from];
      const updates =
        action.pick === undefined ? outbox : outbox.slice(action.pick % outbox.length).slice(0, 1);
      updates.forEach((update) => replica.receive(update));
    }
    assertSame(replica.state.doc, replica.stored(), 'the editor differs from what is stored');
  }
  merge(...replicas);
  for (const replica of replicas) {
    replica.state.doc.check();
    assertSame(replica.state.doc, replicas[0].stored(), 'the replicas differ');
  }
  return {
    doc: replicas[0].state.doc,
    copied,
    kept: [...typed].filter((character) => !deleted.has(character)),
  };
}

describe('three replicas making random edits', () => {
  it('converge on a valid document with every character that nobody deleted, exactly once', () => {
    fc.assert(
      fc.property(script(edit, edit, edit, delivery, catchUp), (actions) => {
        const { doc, kept, copied } = play(actions);
        const [shown, plain] = [charactersOf(doc), (character) => !copied.has(character)];
        expect(shown.filter(plain).sort()).toEqual(kept.filter(plain).sort());
        expect(kept.filter((character) => !shown.includes(character))).toEqual([]);
        expect(project(flatten(doc)).eq(doc)).toBeTrue();
      }),
      { seed: 20261219, numRuns: 300 },
    );
  });

  it('converge when they also undo and redo', () => {
    fc.assert(
      fc.property(script(edit, edit, undo, delivery, catchUp), (actions) => {
        const { doc } = play(actions);
        expect(project(flatten(doc)).eq(doc)).toBeTrue();
      }),
      { seed: 7, numRuns: 150 },
    );
  });
});
