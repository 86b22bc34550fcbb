import fc from 'fast-check';
import { splitBlock, toggleMark } from 'prosemirror-commands';
import { readTokens } from '../text/flat/stored-text';
import { applyTextEdit } from '../text/flat/text-edit';
import { marks } from '../text/model/schema';
import { b, doc, grid, h1, p } from '../text/testing/builders';
import { performEdit, randomEdit, uniqueCharacters } from '../text/testing/random-edits';
import { merge, replicasOf } from '../text/testing/replica';
import { readMarkdown } from './read-markdown';
import { SourceText } from './source-text';
import { EVERYTHING } from './testing/everything';
import { writeMarkdown } from './write-markdown';

/** One person in the source view, and another in the rich view. */
function pair(start) {
  const [writer, peer] = replicasOf(start);
  const source = new SourceText(writer.state.doc);
  const retype = (change) =>
    source.edit(change(source.text), [...readTokens(writer.text)], (edit) => {
      writer.ydoc.transact(() => applyTextEdit(writer.ydoc, writer.text, edit));
      return writer.state.doc;
    });
  const sync = () => (merge(writer, peer), source.show(writer.state.doc));
  return { writer, peer, source, retype, sync };
}

describe('the Markdown source of a stored text', () => {
  it('changes only what was retyped, so that typing done meanwhile stays', () => {
    const { peer, source, retype, sync } = pair(doc(p('alpha beta'), p('second')));
    retype((text) => `# ${text.replace('beta', '**beta**')}`);
    peer.after('alp').type('NEW');
    expect(sync()).toEqual([{ from: 5, to: 5, insert: 'NEW' }]);
    expect(source.text).toBe('# alpNEWha **beta**\n\nsecond\n');
  });

  it('leaves what it cannot show: an empty paragraph, a space at the end', () => {
    const { peer, retype, sync } = pair(doc(p('hello'), h1('next')));
    peer.after('hello').type(' ').run(splitBlock);
    sync();
    retype((text) => text.replace('hello', 'Oh hello').replace('#', '##'));
    sync();
    expect(peer.state.doc.toString()).toBe('doc(paragraph("Oh hello "), paragraph, heading("next"))');
    expect(peer.state.doc.lastChild.attrs.level).toBe(2);
  });

  it('keeps the spelling of whoever is typing in it', () => {
    const { peer, source, retype, sync } = pair(doc(p('a'), p('b')));
    retype((text) => `${text}\n\n\n1.   wide\n1.   list\n\n`);
    sync();
    peer.after('a').type('!');
    sync();
    expect(source.text).toBe('a!\n\nb\n\n\n\n1.   wide\n1.   list\n\n');
  });

  it('moves a block while a peer types in it', () => {
    const { peer, source, retype, sync } = pair(doc(p('one'), p('a longer paragraph'), p('last')));
    retype(() => 'a longer paragraph\n\none\n\nlast\n');
    peer.after('on').type('X');
    sync();
    expect(source.text).toBe('a longer paragraph\n\nonXe\n\nlast\n');
  });

  it('takes bold away while a peer takes it from one word', () => {
    const { peer, source, retype, sync } = pair(doc(p(b('one two three')), p('rest')));
    retype((text) => text.replaceAll('*', ''));
    peer.select(5, 8).run(toggleMark(marks.bold));
    sync();
    expect(source.text).toBe('one two three\n\nrest\n');
  });

  it('adds a column while a peer types in a cell', () => {
    const { peer, retype, sync } = pair(doc(grid(['A', 'B'], ['C', 'D'])));
    retype(() => '| A | new | B |\n|-|-|-|\n| C | | D |\n');
    peer.after('D').type('!');
    sync();
    expect(writeMarkdown(peer.state.doc)).toBe(
      '| A   | new | B   |\n| --- | --- | --- |\n| C   |     | D!  |\n',
    );
  });

  const insert = fc.constantFrom(
    '',
    'x',
    '\n',
    '\n\n',
    '*',
    '**',
    '# ',
    '- ',
    '> ',
    '`',
    '```\n',
    '|',
    '$$',
    '[',
    '    ',
    '😀',
    '---\n',
  );
  const splice = fc.record({ at: fc.nat(9999), length: fc.constantFrom(0, 0, 1, 3, 40), insert });
  const spliced =
    ({ at, length, insert }) =>
    (text) =>
      [...text].toSpliced(at % ([...text].length + 1), length, insert).join('');

  it('stores what any sequence of source edits says', () => {
    fc.assert(
      fc.property(fc.array(splice, { maxLength: 6 }), (splices) => {
        const { writer, source, retype } = pair(readMarkdown(EVERYTHING));
        for (const each of splices) retype(spliced(each));
        expect(source.doc.eq(readMarkdown(source.text))).toBeTrue();
        expect(writeMarkdown(writer.state.doc)).toBe(writeMarkdown(source.doc));
      }),
      { seed: 11, numRuns: 60 },
    );
  });

  it('shows every character that a peer types', () => {
    fc.assert(
      fc.property(fc.array(fc.oneof(splice, randomEdit), { maxLength: 8 }), (actions) => {
        const { peer, source, retype, sync } = pair(readMarkdown(EVERYTHING));
        const fresh = uniqueCharacters();
        for (const action of actions) {
          if (action.name) performEdit(peer, action, fresh);
          else retype(spliced(action));
          sync();
        }
        const typed = (text) => text.match(/[\u4e00-\u9fff]/g)?.sort() ?? [];
        expect(typed(source.text)).toEqual(typed(JSON.stringify(peer.state.doc)));
      }),
      { seed: 12, numRuns: 40 },
    );
  });
});
