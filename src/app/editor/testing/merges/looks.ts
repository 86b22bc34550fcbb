import { coloured } from '../hands';

const TABLE = '| a | b |\n| - | - |\n| 1 |  |\n| 3 | 4 |';
const RED = (text) => `<span style="color: #dc2626">${text}</span>`;
const html = (...rows) =>
  `<table>\n<tr><th>a</th><th>b</th></tr>\n${rows.map((row) => `<tr>${row}</tr>\n`).join('')}</table>`;
const merge = (editor) => editor.selectCells([1, 0], [1, 1]).inTable('Merge cells');
const typeAfter = (needle, text) => (editor) => editor.after(needle).type(text);

export const LOOKS = {
  'a colour, and typing in it': [
    'one two',
    (editor) => coloured(editor.over('one two'), 'Red text'),
    typeAfter('one', ' more'),
    RED('one more two'),
  ],
  'a colour, and bold': [
    'one two',
    (editor) => coloured(editor.over('one two'), 'Red text'),
    (editor) => editor.over('two').format('bold'),
    RED('one **two**'),
  ],
  'two colours': [
    'one',
    (editor) => coloured(editor.over('one'), 'Red text'),
    (editor) => coloured(editor.over('one'), 'Blue text'),
    [RED('one'), '<span style="color: #2563eb">one</span>'],
  ],
  'an alignment, and typing': [
    'one',
    (editor) => editor.after('one').format('alignRight'),
    typeAfter('one', ' two'),
    '<p align="right">one two</p>',
  ],
  'an alignment, and a bullet': [
    'one',
    (editor) => editor.after('one').format('alignRight'),
    (editor) => editor.after('one').format('bullets'),
    '- <p align="right">one</p>',
  ],
  'a caption, and a width': [
    '![a](a.png)',
    (editor) => editor.set('image', { title: 'Cap' }),
    (editor) => editor.set('image', { width: 50 }),
    ['![a|50](a.png)', '![a](a.png "Cap")'],
  ],
  'a merge of cells, and typing in the first': [
    TABLE,
    merge,
    typeAfter('1', 'x'),
    html('<td colspan="2">1x</td>', '<td>3</td><td>4</td>'),
  ],
  'a merge of cells, and typing in the covered one': [
    TABLE,
    merge,
    (editor) => editor.cell(1, 1).type('x'),
    TABLE.replace('|  |', '| x |'),
  ],
  'a merge of cells, and a new row': [
    TABLE,
    merge,
    (editor) => editor.after('3').inTable('Add row above').cell(2, 0).type('x'),
    html('<td colspan="2">1</td>', '<td>x</td><td></td>', '<td>3</td><td>4</td>'),
  ],
  'a cell’s colour, and typing in it': [
    TABLE,
    (editor) => coloured(editor.after('3'), 'Red cell'),
    typeAfter('3', 'x'),
    html('<td>1</td><td></td>', '<td style="background-color: #fecaca">3x</td><td>4</td>'),
  ],
  'a row moved, and typing in it': [
    TABLE,
    (editor) => editor.after('3').inTable('Move row up'),
    typeAfter('4', 'x'),
    '| a | b |\n| - | - |\n| 3 | 4x |\n| 1 |  |',
  ],
  'a column moved, and typing in it': [
    TABLE,
    (editor) => editor.after('3').inTable('Move column right'),
    typeAfter('3', 'x'),
    '| b | a |\n| - | - |\n|  | 1 |\n| 4 | 3x |',
  ],
  'rows sorted, and typing in each': [
    '| n | w |\n| - | - |\n| 3 | cc |\n| 1 | aa |\n| 4 | dd |\n| 2 | bb |',
    (editor) => editor.after('3').inTable('Sort ascending'),
    (editor) => ['aa', 'bb', 'cc', 'dd'].forEach((word) => editor.after(word).type('!')),
    '| n | w |\n| - | - |\n| 1 | aa! |\n| 2 | bb! |\n| 3 | cc! |\n| 4 | dd! |',
  ],
  'a list in a cell, and typing there': [
    TABLE,
    (editor) => editor.after('3').format('bullets'),
    typeAfter('3', 'x'),
    TABLE.replace('3', '<ul><li>3x</li></ul>'),
  ],
  'two items joined, and typing in the second': [
    '- aa\n- bb',
    (editor) => editor.after('aa').key('Delete'),
    typeAfter('bb', 'x'),
    '- aabbx',
  ],
  'several items moved, and typing in one': [
    '- aa\n- bb\n- cc',
    (editor) => editor.over('aa', 'bb').format('moveDown'),
    typeAfter('bb', 'x'),
    '- cc\n- aa\n- bbx',
  ],
};
