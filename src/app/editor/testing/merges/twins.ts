import { addFootnote } from '../../commands/footnotes';
import { exchange } from '../editor-pairs';

const restore = (markdown) => (editor) => editor.restore(markdown);
const twice = (start, act, right) => [start, act, act, right];
const OLD = '# Plan\n\none **two** three\n\n- [ ] milk\n- [ ] eggs\n\n| a | b |\n| - | - |\n| 1 | 2 |';
const note = (needle, text) => (editor) => {
  addFootnote(editor.after(needle).view.state, editor.view.dispatch);
  return editor.type(text);
};

/** They have just merged a new row and a new column. */
async function crossed(one, other) {
  one.after('1').inTable('Add row below');
  other.after('1').inTable('Add column after');
  await exchange(one, other);
}

export const TWINS = {
  'one version restored twice': twice('one three', restore('one two three'), 'one two three'),
  'a whole page restored twice': twice('x', restore(OLD), OLD),
  'a shorter version restored twice': twice(OLD, restore('# Plan\n\nnew'), '# Plan\n\nnew'),
  'one version restored twice, and typed in': [
    'top',
    restore('top\n\nold words'),
    (other) => other.restore('top\n\nold words').after('old').type('er').after('words').type('!'),
    'top\n\nolder words!',
  ],
  'one version restored twice, and ticked': [
    'top',
    restore('top\n\n- [ ] milk'),
    (other) => other.restore('top\n\n- [ ] milk').after('milk').tick(),
    'top\n\n- [x] milk',
  ],
  'a version restored, and typing elsewhere': [
    'one\n\nthree',
    restore('one two\n\nthree'),
    (other) => other.after('three').type('!'),
    'one two\n\nthree!',
  ],
  'two footnotes': [
    'a b',
    note('a', 'one'),
    note('b', 'two'),
    ['a[^1] b[^2]\n\n[^1]: one\n\n[^2]: two', 'a[^2] b[^1]\n\n[^1]: two\n\n[^2]: one'],
  ],
  'two footnotes, one in the source': [
    'a b',
    note('a', 'one'),
    (other) => other.inSource((text) => `${text.replace('b', 'b[^1]')}\n[^1]: two`),
    ['a[^1] b[^2]\n\n[^1]: one\n\n[^2]: two', 'a[^2] b[^1]\n\n[^1]: two\n\n[^2]: one'],
  ],
  'the cell that a row and a column left, filled twice': [
    '| a |\n| - |\n| 1 |',
    async (one, other) => (await crossed(one, other), one.cell(2, 1).type('x')),
    (other) => other.cell(2, 1).type('y'),
    ['xy', 'yx'].map((both) => `| a | |\n| - | - |\n| 1 | |\n| | ${both} |`),
  ],
};
