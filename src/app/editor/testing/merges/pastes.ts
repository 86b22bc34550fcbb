const ABC = 'one\n\ntwo\n\nthree';
const TASKS = '- [ ] milk\n- [ ] eggs\n- [ ] rice';
const typeAfter = (needle, text) => (editor) => editor.after(needle).type(text);
const tick = (needle) => (editor) => editor.after(needle).tick();
/** Cuts a line's text, removes the line, and pastes in a new one. */
const byText = (needle, after) => (editor) => {
  return editor.over(needle).cut().deleteBlock().after(after).type('\n').paste();
};
const asBlock = (needle, after) => (editor) =>
  editor.selectBlock(needle).cut().after(after).type('\n').paste();
const inSource = (block) => (editor) =>
  editor.inSource(
    [(text) => text.replace(`${block}\n\n`, ''), 'delete.cut'],
    [(text) => `${text}\n${block}\n\n`, 'input.paste'],
  );
const words = (needle, after) => (editor) => editor.over(needle).cut().after(after).paste();
const reorder = (editor) => editor.inSource(() => 'd4\n\nc3\n\nb2\n\na1\n');

const FOLLOWING = {
  'typing within it': [typeAfter('tw', 'X'), 'twXo'],
  'typing at its end': [typeAfter('two', ' more'), 'two more'],
  'typing at its start': [(other) => other.before('two').type('X'), 'Xtwo'],
  'bold in it': [(other) => other.over('two').format('bold'), '**two**'],
  'a split of it': [typeAfter('tw', '\n'), 'tw\n\no'],
};
const WAYS = {
  'a block': asBlock('two', 'three'),
  'a line’s text': byText('two', 'three'),
  'a block in the source': inSource('two'),
};

export const PASTES = {
  ...Object.fromEntries(
    Object.entries(WAYS).flatMap(([what, move]) => [
      ...Object.entries(FOLLOWING).map(([name, [act, right]]) => [
        `${what} cut and pasted, and ${name}`,
        [ABC, move, act, `one\n\nthree\n\n${right}`],
      ]),
      [`${what} cut and pasted twice`, [ABC, move, move, 'one\n\nthree\n\ntwo']],
    ]),
  ),
  'a block pasted in two places': [
    `${ABC}\n\nfour`,
    asBlock('one', 'two'),
    asBlock('one', 'four'),
    ['two\n\none\n\nthree\n\nfour', 'two\n\nthree\n\nfour\n\none'],
  ],
  'a block cut and pasted twice over, and typed in': [
    ABC,
    async (one) => asBlock('one', 'three')(await asBlock('one', 'two')(one)),
    typeAfter('on', 'X'),
    'two\n\nthree\n\nonXe',
  ],
  'a block cut and never pasted, and typed in': [
    ABC,
    (one) => one.selectBlock('two').cut(),
    typeAfter('tw', 'X'),
    'one\n\nX\n\nthree',
  ],
  'a line’s text cut and never pasted, and typed in': [
    ABC,
    (one) => one.over('two').cut().press('Backspace'),
    typeAfter('tw', 'X'),
    'one\n\nX\n\nthree',
  ],
  ...Object.fromEntries(
    Object.entries({
      'a line’s text cut': (one) => one.over('two').cut(),
      'a line’s text deleted': (one) => one.over('two').erase(),
      'a block deleted': (one) => one.after('two').deleteBlock(),
      'a line’s text cut and pasted': async (one) => (await words('two', 'three')(one)).undo(),
    }).flatMap(([what, remove]) =>
      ['typing within it', 'typing at its end', 'typing at its start', 'a split of it'].map((name) => [
        `${what}, that undone, and ${name}`,
        [
          ABC,
          async (one) => (await remove(one)).undo(),
          FOLLOWING[name][0],
          `one\n\n${FOLLOWING[name][1]}\n\nthree`,
        ],
      ]),
    ),
  ),
  'a deletion undone, redone and undone, and typing within it': [
    ABC,
    (one) => one.over('three').erase().undo().redo().undo(),
    typeAfter('th', 'X'),
    'one\n\ntwo\n\nthXree',
  ],
  'a cut that is undone and pasted as a copy, and typing elsewhere': [
    ABC,
    (one) => one.over('two').cut().undo().after('three').paste(),
    typeAfter('one', '!'),
    'one!\n\ntwo\n\nthreetwo',
  ],
  'a task cut and pasted, and ticked': [
    TASKS,
    byText('eggs', 'rice'),
    tick('eggs'),
    '- [ ] milk\n- [ ] rice\n- [x] eggs',
  ],
  'a task’s text cut and pasted, and ticked': [
    TASKS,
    (one) => one.over('eggs').cut().after('rice').type('\n').paste(),
    tick('eggs'),
    '- [ ] milk\n- [x] \n- [ ] rice\n- [x] eggs',
  ],
  'a task’s whole line cut and pasted, and ticked': [
    `${TASKS}\n- [x] tea`,
    (one) => one.select(one.find('eggs'), one.find('rice')).cut().before('tea').paste(),
    (other) => tick('eggs')(other).after('eggs').type('!'),
    '- [ ] milk\n- [ ] rice\n- [x] eggs!\n- [x] tea',
  ],
  'two lines cut and pasted, and each typed in': [
    `top\n\n${ABC}`,
    (one) => one.over('one', 'two').cut().press('Backspace').after('three').type('\n').paste(),
    (other) => other.after('on').type('X').after('two').type('Y'),
    'top\n\nthree\n\nonXe\n\ntwoY',
  ],
  'a table cut and pasted, and a cell edited': [
    '| a | b |\n| - | - |\n| 1 | 2 |\n\nlast',
    (one) =>
      one.inSource(
        [() => 'last\n', 'delete.cut'],
        [() => 'last\n\n| a | b |\n| - | - |\n| 1 | 2 |\n', 'input.paste'],
      ),
    typeAfter('1', '0'),
    'last\n\n| a | b |\n| - | - |\n| 10 | 2 |',
  ],
  'two rows swapped in the source, and each edited': [
    '| a |\n| - |\n| x1 |\n| y2 |',
    (one) => one.inSource(() => '| a |\n| - |\n| y2 |\n| x1 |\n'),
    (other) => other.after('x1').type('0').after('y2').type('0'),
    '| a |\n| - |\n| y20 |\n| x10 |',
  ],
  'a row cut and pasted in the source, and edited': [
    '| a |\n| - |\n| x1 |\n| y2 |',
    (one) =>
      one.inSource(
        [() => '| a |\n| - |\n| y2 |\n', 'delete.cut'],
        [(text) => `${text}| x1 |\n`, 'input.paste'],
      ),
    typeAfter('x1', '0'),
    '| a |\n| - |\n| y2 |\n| x10 |',
  ],
  'words cut and pasted, and typed in': [
    'a big cat sat',
    words(' big cat', 'sat'),
    typeAfter('big', 'ger'),
    'a sat bigger cat',
  ],
  'words cut, replaced and pasted, and typing elsewhere': [
    'a **big cat** sat',
    (one) => one.over('cat').cut().type('dog').after('sat').paste(),
    typeAfter('a', '!'),
    'a! **big dog** sat**cat**',
  ],
  'two texts pasted into each other': [
    'abcd\n\nwxyz',
    words('abcd', 'wx'),
    words('wxyz', 'ab'),
    'wxyz\n\nabcd',
  ],
  'four blocks reordered in the source, and each typed in': [
    'a1\n\nb2\n\nc3\n\nd4',
    reorder,
    (other) => [...'abcd'].forEach((each) => other.after(each).type('X')),
    'dX4\n\ncX3\n\nbX2\n\naX1',
  ],
  'four blocks reordered in the source twice': [
    'a1\n\nb2\n\nc3\n\nd4',
    reorder,
    reorder,
    'd4\n\nc3\n\nb2\n\na1',
  ],
};
