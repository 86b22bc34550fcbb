import { exchange, useCopies } from '../testing/editor-pairs';

describe('a block that is moved', () => {
  const copiesOf = useCopies();
  const WAYS = {
    'by key': (editor) => editor.after('one').format('moveDown'),
    'by cut and paste': (editor) => editor.selectBlock('one').cut().after('two').type('\n').paste(),
  };

  for (const [name, move] of Object.entries(WAYS)) {
    it(`${name} takes along a comment’s range and a member’s caret`, async () => {
      const [one, other] = await copiesOf('one word here\n\ntwo', [1, 2]);
      const { binding } = other.editor;
      const range = [
        binding.anchorAt(other.find('word'), 'after'),
        binding.anchorAt(other.find(' here'), 'before'),
      ];
      other.after('one w');
      await move(one);
      await exchange(one, other);
      for (const { doc, editor } of [one, other])
        expect(doc.textBetween(...range.map((anchor) => editor.binding.positionOf(anchor)))).toBe('word');
      expect(other.type('X').markdown).toBe('two\n\none wXord here');
    });
  }
});
