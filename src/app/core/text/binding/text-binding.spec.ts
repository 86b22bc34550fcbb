import { joinBackward, setBlockType, splitBlock, toggleMark, wrapIn } from 'prosemirror-commands';
import { PARAGRAPH } from '../flat/tokens';
import { marks, nodes } from '../model/schema';
import { flatten } from '../projection/flatten';
import { b, doc, h1, i, p, quote } from '../testing/builders';
import { merge, replicasOf, replicasOfTokens } from '../testing/replica';

const heading = setBlockType(nodes.heading, { level: 1 });
const bold = toggleMark(marks.bold);

function expectAll(replicas, expected) {
  for (const replica of replicas) expect(replica.state.doc.toJSON()).toEqual(expected.toJSON());
}

describe('TextBinding', () => {
  describe('merges edits made apart', () => {
    const apart = (start, first, second, expected) => () => {
      // Yjs breaks ties by client ID, so both orders are tried.
      for (const order of [(pair) => pair, (pair) => pair.reverse()]) {
        const [one, other] = order(replicasOf(start));
        first(one);
        second(other);
        merge(one, other);
        expectAll([one, other], expected);
      }
    };

    it(
      'a heading and a quote on one block',
      apart(
        doc(p('alpha')),
        (one) => one.run(heading),
        (other) => other.run(wrapIn(nodes.quote)),
        doc(quote(h1('alpha'))),
      ),
    );

    it(
      'bold over a place where the other presses Enter',
      apart(
        doc(p('alpha beta'), p('rest')),
        (one) => one.select(1, 11).run(bold),
        (other) => other.after('alpha').run(splitBlock),
        doc(p(b('alpha')), p(b(' beta')), p('rest')),
      ),
    );

    it(
      'bold removed where the other presses Enter',
      apart(
        doc(p(b('alpha beta')), p('rest')),
        (one) => one.select(1, 11).run(bold),
        (other) => other.after('alpha').run(splitBlock),
        doc(p('alpha'), p(' beta'), p('rest')),
      ),
    );

    it(
      'typing in a block that the other deletes',
      apart(
        doc(h1('gone'), p('stays')),
        (one) => one.dispatch(one.state.tr.delete(0, 6)),
        (other) => other.after('go').type('NEW'),
        doc(p('NEW'), p('stays')),
      ),
    );

    it(
      'a word typed over the same word, which the other deletes',
      apart(
        doc(p('word')),
        (one) => one.select(1, 5).type('words'),
        (other) => other.dispatch(other.state.tr.delete(1, 5)),
        doc(p('words')),
      ),
    );
  });

  it('keeps the blocks that a remote change does not touch', () => {
    const [one, other] = replicasOf(doc(p('a'), p('b'), p('c')));
    const before = other.state.doc;
    one.after('b').type('!');
    merge(one, other);
    expect([0, 1, 2].map((n) => other.state.doc.child(n) === before.child(n))).toEqual([true, false, true]);
  });

  it('keeps the selection on its characters when the block changes around it', () => {
    const [one, other] = replicasOf(doc(p('first'), p('alpha beta')));
    other.select(14, 18);
    one.after('alpha').run(heading).run(wrapIn(nodes.quote)).type(' and').after('fi').run(splitBlock);
    merge(one, other);
    const { from, to } = other.state.selection;
    expect(other.state.doc.textBetween(from, to)).toBe('beta');
  });

  it('keeps apart two people who type at one spot', () => {
    const [one, other] = replicasOf(doc(p()));
    for (const [mine, theirs] of ['aA', 'bB', 'cC']) {
      one.type(mine);
      other.type(theirs);
      merge(one, other);
    }
    expect(['abcABC', 'ABCabc']).toContain(one.state.doc.textContent);
  });

  it('keeps a mark that was switched on while a remote change arrives', () => {
    const [one, other] = replicasOf(doc(p('a'), p('b')));
    other.after('b').run(toggleMark(marks.italic));
    one.after('a').type('!');
    merge(one, other);
    expectAll([other.type('c')], doc(p('a!'), p('b', i('c'))));
  });

  it('writes nothing in answer to remote changes', () => {
    const [one, other, reader] = replicasOf(doc(p('alpha beta')), 3);
    one.select(1, 9).run(bold);
    other.select(1, 11).run(bold);
    merge(one, other, reader);
    expect(reader.state.doc.firstChild.firstChild.marks.length).toBe(1);
    expect(reader.outbox).toEqual([]);
  });

  it('takes back an edit that was refused', () => {
    const [one] = replicasOf(doc(p('a'), p('b')));
    one.refusing = true;
    one.after('a').type('typed').run(splitBlock).select(4).run(joinBackward);
    expectAll([one], doc(p('a'), p('b')));
  });

  it('undoes only its own changes, and puts the caret there', () => {
    const [one, other] = replicasOf(doc(p('a'), p('b')));
    one.after('a').type('-mine').after('b');
    other.after('b').type('-theirs');
    merge(one, other);
    one.history.undo();
    merge(one, other);
    expectAll([one, other], doc(p('a'), p('b-theirs')));
    expect(one.state.selection.head).toBe(2);
  });

  it('keeps a caret and an anchor with a block that someone else moves', () => {
    const [one, other] = replicasOf(doc(p('first'), p('second')));
    const anchor = other.after('fi').binding.anchorAt(4, 'after');
    one.dispatch(one.state.tr.delete(0, 7).insert(8, p('first')));
    merge(one, other);
    expect([other.state.selection.head, other.binding.positionOf(anchor)]).toEqual([11, 12]);
  });

  it('shows everything once when two ranges are moved into each other', () => {
    const [one, other] = replicasOf(doc(p('a'), p('b'), p('c'), p('d')));
    one.dispatch(one.state.tr.insert(9, [p('a'), p('b')]).delete(0, 6));
    other.dispatch(other.state.tr.delete(6, 12).insert(3, [p('c'), p('d')]));
    merge(one, other);
    expect(['acdb', 'cabd']).toContain(one.state.doc.textContent);
    expectAll([other], one.state.doc);
  });

  it('edits around what it does not know without damaging it', () => {
    const poll = { kind: 'marker', marker: { ...PARAGRAPH, type: 'poll', attrs: { votes: 3 } } };
    const glow = (text) => ({ kind: 'text', text, formats: { glow: 7 } });
    const [one] = replicasOfTokens([poll, glow('ab')]);
    one.after('a').type('X').run(splitBlock);
    expect(flatten(one.stored())).toEqual([poll, glow('aX'), poll, glow('b')]);
  });
});
