const THREE = '# Title\n\ngone\n\nlast';
const TABLE = '| a | b |\n| - | - |\n| 1 | 2 |';
const deleteBlock = (needle) => (editor) => editor.after(needle).deleteBlock();
const typeAfter = (needle, text) => (editor) => editor.after(needle).type(text);
const typed = typeAfter('gone', 'NEW');

const undone = (first, last) => (editor) => editor.over(first, last).erase().undo();
const asTasks = (ticked) => (editor) => editor.over('wash', 'stack').format('tasks').after(ticked).tick();

export const DELETIONS = {
  'a deletion that is undone, and a link': [
    'Go to venue now',
    undone('Go', 'now'),
    (other) => other.over('venue').link('https://v.example'),
    'Go to [venue](https://v.example) now',
  ],
  'a deletion that is undone, and a mark on the first word': [
    'Cats stay home',
    undone('Cats', 'home'),
    (other) => other.over('Cats').format('strike'),
    '~~Cats~~ stay home',
  ],
  'a deletion that is undone, and a mark on the last word': [
    'Cats stay home',
    undone('Cats', 'home'),
    (other) => other.over('home').format('bold'),
    'Cats stay **home**',
  ],
  'a deletion that is undone, and a mark on all of it': [
    'Cats stay home',
    undone('Cats', 'home'),
    (other) => other.over('Cats', 'home').format('bold'),
    '**Cats stay home**',
  ],
  'a deletion that is undone, and a mark taken off': [
    '**Cats stay home**',
    undone('Cats', 'home'),
    (other) => other.over(' stay ').format('bold'),
    '**Cats** stay **home**',
  ],
  'a deletion that is undone and then marked, and another mark': [
    'Cats stay home',
    (one) => undone('Cats', 'home')(one).over('home').format('bold'),
    (other) => other.over('Cats').format('bold'),
    '**Cats** stay **home**',
  ],
  'a deletion that is undone, and a tick': [
    '- [ ] tent\n- [ ] chairs\n- [ ] lamps',
    undone('tent', 'lamps'),
    (other) => other.after('chairs').tick(),
    '- [ ] tent\n- [x] chairs\n- [ ] lamps',
  ],
  'a list made into tasks twice, each with a tick': [
    '- wash\n- dry\n- stack',
    asTasks('dry'),
    asTasks('stack'),
    '- [ ] wash\n- [x] dry\n- [x] stack',
  ],
  'a block deleted, and typing at its end': [THREE, deleteBlock('gone'), typed, '# Title\n\nNEW\n\nlast'],
  'a block deleted, and typing within it': [
    THREE,
    deleteBlock('gone'),
    typeAfter('go', 'NEW'),
    '# Title\n\nNEW\n\nlast',
  ],
  'a block deleted, and typing at its start': [
    THREE,
    deleteBlock('gone'),
    (other) => other.before('gone').type('NEW'),
    '# Title\n\nNEW\n\nlast',
  ],
  'the last block deleted, and typed in': ['# Title\n\ngone', deleteBlock('gone'), typed, '# Title\n\nNEW'],
  'the first block deleted, and typed in': ['# gone\n\nlast', deleteBlock('gone'), typed, '# NEW\n\nlast'],
  'a block erased with Backspace, and typed in': [
    THREE,
    (one) => one.over('gone').erase().press('Backspace'),
    typed,
    '# Title\n\nNEW\n\nlast',
  ],
  'a block deleted up to the next, and typed in': [
    THREE,
    (one) => one.select(one.find('gone'), one.find('last')).erase(),
    typed,
    '# Title\n\nNEW\n\nlast',
  ],
  'a block deleted from the one before, and typed in': [
    THREE,
    (one) => one.select(one.find('Title') + 5, one.find('gone') + 4).erase(),
    typed,
    '# Title\n\nNEW\n\nlast',
  ],
  'a block deleted in the source, and typed in': [
    '# Title\n\ngone\n\ngood',
    (one) => one.inSource((text) => text.replace('gone\n\n', '')),
    typed,
    '# Title\n\nNEW\n\ngood',
  ],
  'a block deleted and the one before carried on, and typing in it': [
    THREE,
    (one) => deleteBlock('gone')(one).after('Title').type(' two'),
    typed,
    '# Title two\n\nNEW\n\nlast',
  ],
  'a block deleted, and typing at the end of the one before': [
    THREE,
    deleteBlock('gone'),
    typeAfter('Title', ' two'),
    '# Title two\n\nlast',
  ],
  'a block deleted, and a line added after it': [
    THREE,
    deleteBlock('gone'),
    typeAfter('gone', '\nNEW'),
    '# Title\n\nNEW\n\nlast',
  ],
  'two blocks deleted, and each typed in': [
    'top\n\ngone\n\nlost\n\nlast',
    (one) => one.select(one.find('gone'), one.find('last')).erase(),
    (other) => typed(other).after('lost').type('TOO'),
    'top\n\nNEW\n\nTOO\n\nlast',
  ],
  'a deletion across a block, and typing in it': [
    'top end\n\ngone\n\nthe last',
    (one) => one.over('end', 'the ').erase(),
    typed,
    'top\n\nNEW\n\nlast',
  ],
  'an item deleted, and typed in': ['- a\n- gone\n- c', deleteBlock('gone'), typed, '- a\n- NEW\n- c'],
  'the first item deleted, and typed in': [
    'top\n\n- gone\n- c',
    deleteBlock('gone'),
    typed,
    'top\n\n- NEW\n- c',
  ],
  'code deleted, and typed in': [
    'top\n\n```js\ngone\n```',
    deleteBlock('gone'),
    typed,
    'top\n\n```js\nNEW\n```',
  ],
  'a table deleted, and typed in': [
    `# Title\n\n${TABLE}\n\nlast`,
    (one) => one.after('1').inTable('Delete table'),
    typeAfter('2', 'NEW'),
    '# Title\n\nNEW\n\nlast',
  ],
  'a column deleted, and a row added': [
    TABLE,
    (one) => one.after('b').inTable('Delete column'),
    (other) => other.after('1').inTable('Add row below').cell(2, 0).type('3'),
    '| a |\n| - |\n| 1 |\n| 3 |',
  ],
  'a column deleted, and a row added and filled': [
    TABLE,
    (one) => one.after('b').inTable('Delete column'),
    (other) => other.after('1').inTable('Add row below').cell(2, 1).type('3'),
    '| a | |\n| - | - |\n| 1 | |\n| | 3 |',
  ],
};
