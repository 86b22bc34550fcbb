const ABC = 'one\n\ntwo\n\nthree';
const TASKS = '- [ ] milk\n- [ ] eggs\n- [ ] rice';
const TABLE = '| a | b |\n| - | - |\n| 1 | 2 |';
const format = (name, needle) => (editor) => editor.after(needle).format(name);
const [up, down] = ['moveUp', 'moveDown'].map((name) => (needle) => format(name, needle));
const twice = (act) => (editor) => act(act(editor));
const typeAfter = (needle, text) => (editor) => editor.after(needle).type(text);

export const MOVES = {
  'a move, and typing within the block': [ABC, down('one'), typeAfter('on', 'X'), 'two\n\nonXe\n\nthree'],
  'a move, and typing at its end': [ABC, down('one'), typeAfter('one', ' more'), 'two\n\none more\n\nthree'],
  'a move, and typing at its start': [
    ABC,
    up('two'),
    (other) => other.before('two').type('X'),
    'Xtwo\n\none\n\nthree',
  ],
  'a move of the last block, and typing at its end': [
    ABC,
    up('three'),
    typeAfter('three', '!'),
    'one\n\nthree!\n\ntwo',
  ],
  'a move, and typing at the end of the block before': [
    ABC,
    down('two'),
    typeAfter('one', '!'),
    'one!\n\nthree\n\ntwo',
  ],
  'a move, and typing at the end of the block that it passes': [
    ABC,
    down('one'),
    typeAfter('two', '!'),
    'two!\n\none\n\nthree',
  ],
  'a move, and a deletion within the block': [
    ABC,
    up('three'),
    (other) => other.over('hre').erase(),
    'one\n\nte\n\ntwo',
  ],
  'a move, and a word replaced in the block': [
    'a cat\n\nb',
    down('cat'),
    (other) => other.over('cat').type('dog'),
    'b\n\na dog',
  ],
  'a move, and the block deleted': [
    ABC,
    down('one'),
    (other) => other.after('one').deleteBlock(),
    'two\n\nthree',
  ],
  'a move, and the block that it passes deleted': [
    ABC,
    down('one'),
    (other) => other.after('two').deleteBlock(),
    'one\n\nthree',
  ],
  'a move, and bold in the block': [
    ABC,
    down('one'),
    (other) => other.over('one').format('bold'),
    'two\n\n**one**\n\nthree',
  ],
  'a move, and a link in the block': [
    ABC,
    up('two'),
    (other) => other.over('two').link('https://a.org/'),
    '[two](https://a.org/)\n\none\n\nthree',
  ],
  'a move out of a range, and bold over that': [
    ABC,
    down('two'),
    (other) => other.over('one', 'two').format('bold'),
    '**one**\n\nthree\n\n**two**',
  ],
  'a move into a range, and bold over that': [
    ABC,
    up('three'),
    (other) => other.over('one', 'two').format('bold'),
    '**one**\n\nthree\n\n**two**',
  ],
  'a move, and a heading': [ABC, down('one'), format('heading1', 'one'), 'two\n\n# one\n\nthree'],
  'a move, and a split of the block': [ABC, up('three'), typeAfter('thr', '\n'), 'one\n\nthr\n\nee\n\ntwo'],
  'a move, and a new line after the block before': [
    ABC,
    down('two'),
    typeAfter('one', '\nnew'),
    'one\n\nnew\n\nthree\n\ntwo',
  ],
  'the same move twice': [ABC, down('one'), down('one'), 'two\n\none\n\nthree'],
  'one block moved up, and down': [
    ABC,
    up('two'),
    down('two'),
    ['two\n\none\n\nthree', 'one\n\nthree\n\ntwo'],
  ],
  'one block moved once, and twice': [
    ABC,
    down('one'),
    twice(down('one')),
    ['two\n\none\n\nthree', 'two\n\nthree\n\none'],
  ],
  'two blocks moved apart': ['a\n\nb\n\nc\n\nd', down('a'), up('d'), 'b\n\na\n\nd\n\nc'],
  'two blocks swapped by each': [ABC, down('one'), up('two'), 'two\n\none\n\nthree'],
  'a block moved twice, and typed in': [
    ABC,
    twice(down('one')),
    typeAfter('one', '!'),
    'two\n\nthree\n\none!',
  ],
  'a move with typing, and typing too': [
    ABC,
    (one) => down('one')(one).before('one').type('A'),
    typeAfter('one', 'B'),
    'two\n\nAoneB\n\nthree',
  ],
  'a move that is undone, and typing': [
    ABC,
    (one) => down('one')(one).undo(),
    typeAfter('one', '!'),
    'one!\n\ntwo\n\nthree',
  ],
  'a move of a task, and its tick': [
    TASKS,
    down('eggs'),
    (other) => other.after('eggs').tick(),
    '- [ ] milk\n- [ ] rice\n- [x] eggs',
  ],
  'a move of the first task, and its tick': [
    TASKS,
    down('milk'),
    (other) => other.after('milk').tick(),
    '- [ ] eggs\n- [x] milk\n- [ ] rice',
  ],
  'a move to the top of a list, and a tick of the first': [
    TASKS,
    up('eggs'),
    (other) => other.after('milk').tick(),
    '- [ ] eggs\n- [x] milk\n- [ ] rice',
  ],
  'a move of an item, and typing in its subitem': [
    '- a\n  - b\n- c',
    down('a'),
    typeAfter('b', '!'),
    '- c\n- a\n  - b!',
  ],
  'the same move of an item twice': [TASKS, up('eggs'), up('eggs'), '- [ ] eggs\n- [ ] milk\n- [ ] rice'],
  'a move of a table, and an edit of a cell': [
    `top\n\n${TABLE}`,
    up('2'),
    typeAfter('1', '0'),
    '| a | b |\n| - | - |\n| 10 | 2 |\n\ntop',
  ],
  'a move of code, and typing in it': [
    'top\n\n```\nls\n```',
    up('ls'),
    typeAfter('ls', ' -l'),
    '```\nls -l\n```\n\ntop',
  ],
};
