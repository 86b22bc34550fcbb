import fc from 'fast-check';
import { toggleMark } from 'prosemirror-commands';
import { metaOf } from '../../storage/document-schema';
import { CLOSED_MARKS } from '../flat/switches';
import { marks } from '../model/schema';
import { b, doc, p } from '../testing/builders';
import { performEdit, randomEdit, sampleDocument, uniqueCharacters } from '../testing/random-edits';
import { merge, replicasOf } from '../testing/replica';

const RUNS = 150;
const undoOrRedo = fc.constantFrom('undo', 'undo', 'redo');

/** It throws too, so that the script is shrunk. */
function expectSame(actual, expected) {
  expect(actual.eq(expected)).toBeTrue();
  if (!actual.eq(expected)) throw new Error(`${actual}\n${expected}`);
}

/** Each character, with each of its marks. */
function markings(node) {
  const found = [];
  node.descendants(({ text = '', marks: set }) => {
    for (const character of text)
      found.push(...set.map(({ type, attrs }) => `${character} ${type.name} ${attrs.href}`));
  });
  return found;
}

describe('someone alone', () => {
  it('gets the start by undoing everything, and the end by redoing it', () => {
    const actions = fc.array(fc.oneof(randomEdit, randomEdit, undoOrRedo), { maxLength: 25, size: 'max' });
    fc.assert(
      fc.property(actions, (script) => {
        const fresh = uniqueCharacters();
        const [one] = replicasOf(sampleDocument(fresh), 1);
        const start = one.state.doc;
        for (const action of script)
          if (typeof action === 'string') one.history[action]();
          else performEdit(one, action, fresh);
        const [end, undone] = [one.state.doc, one.history.redoStack.length];
        while (one.history.canUndo()) one.history.undo();
        expectSame(one.state.doc, start);
        while (one.history.redoStack.length > undone) one.history.redo();
        expectSame(one.state.doc, end);
      }),
      { seed: 101, numRuns: RUNS },
    );
  });
});

describe('a mark', () => {
  it('never spreads to a character that was there at the start, and that nobody gave it', () => {
    const edit = fc.oneof(
      randomEdit,
      randomEdit.map((each) => ({ ...each, name: each.variant % 2 ? 'bold' : 'link' })),
    );
    const actions = fc.array(
      fc.tuple(fc.nat(2), fc.oneof(edit, edit, edit, undoOrRedo, fc.constant('merge'))),
      { maxLength: 30, size: 'max' },
    );
    fc.assert(
      fc.property(actions, (script) => {
        const fresh = uniqueCharacters();
        const start = sampleDocument(fresh);
        const replicas = replicasOf(start, 3);
        const given = new Set(markings(start));
        for (const [who, action] of script) {
          if (action === 'merge') merge(replicas[who], replicas[(who + 1) % 3]);
          else if (typeof action === 'string') replicas[who].history[action]();
          else
            markings(performEdit(replicas[who], action, fresh)?.doc ?? start).forEach((each) =>
              given.add(each),
            );
        }
        merge(...replicas);
        const old = markings(replicas[0].state.doc).filter(
          ([character]) => character >= '\u4e00' && start.textContent.includes(character),
        );
        expect(old.filter((each) => !given.has(each))).toEqual([]);
      }),
      { seed: 16, numRuns: RUNS },
    );
  });

  it('does not pile up when it is switched again and again', () => {
    const [one] = replicasOf(doc(p('a word here')), 1);
    for (let count = 0; count < 41; count++) one.select(3, 7).run(toggleMark(marks.bold));
    expect(one.state.doc.eq(doc(p('a ', b('word'), ' here')))).toBeTrue();
    expect(Object.keys(one.text.toDelta()[2].attributes)).toHaveSize(1);
  });

  it('is closed in the stored text just where the schema says so', () => {
    const closed = Object.values(marks).filter(({ spec }) => spec.inclusive === false);
    expect(closed.map(({ name }) => name)).toEqual(CLOSED_MARKS);
  });

  it('raises the page’s version when it changes, for good, and not when it is typed', () => {
    const [one] = replicasOf(doc(p('plain')), 1);
    one.after('plain').run(toggleMark(marks.bold)).type('bold');
    expect(metaOf(one.ydoc).get('schema')).toBe(1);
    one.select(1, 3).run(toggleMark(marks.bold)).history.undo();
    expect(one.state.doc.eq(doc(p('plain', b('bold'))))).toBeTrue();
    expect(metaOf(one.ydoc).get('schema')).toBe(2);
  });
});
