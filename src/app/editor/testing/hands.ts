import { CELL_COLOURS, HIGHLIGHTS, TEXT_COLOURS } from '../input/colour-formats';

// Each case reads: the page as Markdown; what one does; the page then.

const TABLE = '| a   | b   |\n| --- | --- |\n| 1   | 2   |\n| 3   | 4   |';
const table = (...rows) => {
  const [header, ...body] = rows.map(
    (row) =>
      `| ${row
        .split(',')
        .map((cell) => cell.padEnd(3))
        .join(' | ')} |`,
  );
  return [header, header.replace(/[^|]+/g, ' --- '), ...body].join('\n');
};
const keys = (editor, ...names) => names.reduce((each, name) => each.key(name), editor);
const typed = (text, result = text) => ['', (editor) => editor.type(text), result];
const pasted = (text, result, more = {}) => [
  '',
  (editor) => editor.pasteFrom({ 'text/plain': text, ...more }),
  result,
];
const fenced = (language, text, more) => pasted(text, `\`\`\`${language}\n${text}\n\`\`\``, more);
const fromCode = (mode) => ({
  'vscode-editor-data': JSON.stringify({ version: 1, mode }),
  'text/html': '<div>x</div>',
});
export const coloured = (editor, label) => {
  editor.editor.run(
    [...TEXT_COLOURS, ...HIGHLIGHTS, ...CELL_COLOURS].find((each) => each.label === label).run,
  );
  return editor;
};

const SECTIONS = '# A\n\na\n\nmore\n\n# B\n\nb';
const SWAPPED = '# B\n\nb\n\n# A\n\na\n\nmore';
const fold = (editor, ...lines) => lines.reduce((each, line) => each.after(line).format('fold'), editor);
const tall = (editor) => editor.selectCells([1, 0], [2, 0]).inTable('Merge cells');
const sorted = (...texts) => [
  table('n', ...texts.toReversed()),
  (e) => e.cell(1, 0).inTable('Sort ascending'),
  new RegExp(texts.join('[^]*')),
];

export const FOLDS = {
  'a folded section moves up whole': [SECTIONS, (e) => fold(e, 'A', 'B').format('moveUp'), SWAPPED],
  'a folded section passes an open one': [SECTIONS, (e) => fold(e, 'A').format('moveDown'), SWAPPED],
  'a folded section stays folded when it moves': [
    SECTIONS,
    (e) => fold(e, 'B').format('moveUp').format('moveDown').format('moveUp'),
    SWAPPED,
  ],
  'a folded section is duplicated whole': [
    '# A\n\na',
    (e) => fold(e, 'A').format('duplicate'),
    '# A\n\na\n\n# A\n\na',
  ],
  'Enter after a folded item leaves it its children': [
    '- one\n  - kid',
    (e) => fold(e, 'one').type('\nnew'),
    '- one\n  - kid\n- new',
  ],
  'Delete after a folded heading opens it': [SECTIONS, (e) => fold(e, 'A').key('Delete'), SECTIONS],
};

export const TABLES = {
  'a merged cell outlasts its first row': [
    TABLE,
    (e) => tall(e).after('2').inTable('Delete row'),
    /^\| 1<br>3 \| 4 +\|$/m,
  ],
  'a merged cell outlasts its first column': [
    TABLE,
    (e) => e.selectCells([1, 0], [1, 1]).inTable('Merge cells').after('3').inTable('Delete column'),
    /^\| 1<br>2 \|\n\| 4 /m,
  ],
  'a row passes merged rows whole': [
    `${TABLE}\n| 5 | 6 |`,
    (e) => tall(e).after('5').inTable('Move row up'),
    /<td>6<\/td><\/tr>\n<tr><td rowspan="2">1<br>3/,
  ],
  'fractions sort by value': sorted('¼', '1/3 cup', '1/2', '1 cup', '1¼', '1 1/2 cups', '2 cups'),
  'written dates sort by time': sorted('20 Dec 2026', 'Jan 5th 2027', 'Feb 1 2027', 'Apr 3 2027'),
  'dates that begin with their day sort by time': sorted('20/12/2026', '5/1/2027', '1/2/2027'),
  'cut cells come back': [TABLE, (e) => e.selectCells([1, 0], [2, 1]).cut().paste(), TABLE],
  'cut cells go elsewhere, with the rows and columns that they need': [
    TABLE,
    (e) => e.selectCells([2, 1], [1, 0]).cut().cell(2, 1).paste(),
    table('a,b,', ',,', ',1,2', ',3,4'),
  ],
  'cut cells outside a table are a table': [
    `${TABLE}\n\nend`,
    (e) => e.selectCells([0, 1], [1, 1]).cut().after('end').type('\n').paste(),
    `${table('a,', '1,', '3,4')}\n\nend\n\n${table('b', '2')}`,
  ],
  'text across cells is whole cells': [TABLE, (e) => e.over('1', '3').cut(), table('a,b', ',2', ',4')],
  'text from above into a table leaves its columns': [
    `top\n\n${TABLE}`,
    (e) => e.over('op', '1').cut(),
    `t\n\n${table(',2', '3,4')}`,
  ],
  'a word fills the selected cells': [
    TABLE,
    (e) => e.selectCells([1, 1], [2, 1]).pasteFrom({ 'text/plain': 'x' }),
    table('a,b', '1,x', '3,x'),
  ],
  'a spreadsheet fills cells': [
    TABLE,
    (e) => e.cell(2, 0).pasteFrom({ 'text/plain': 'p\tq\nr\ts' }),
    table('a,b', '1,2', 'p,q', 'r,s'),
  ],
  'Backspace under a table steps in': [
    `${TABLE}\n\nend`,
    (e) => keys(e.before('end'), 'Backspace', 'Backspace'),
    `${table('a,b', '1,2', '3,')}\n\nend`,
  ],
  'Delete above a table steps in': [
    `top\n\n${TABLE}`,
    (e) => keys(e.after('top'), 'Delete', 'Delete'),
    `top\n\n${table(',b', '1,2', '3,4')}`,
  ],
  'Backspace under a page table pulls nothing in': [
    '```pages\nview: table\n```\n\nend',
    (e) => e.before('end').key('Backspace'),
    '```pages\nview: table\n```\n\nend',
  ],
  'a typed table': typed('| a | b |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |\n\n', TABLE),
  'a row moves': [TABLE, (e) => e.after('3').inTable('Move row up'), table('a,b', '3,4', '1,2')],
  'a column moves': [TABLE, (e) => e.after('3').inTable('Move column right'), table('b,a', '2,1', '4,3')],
  'amounts sort by value, and empty cells last': [
    table('n', '10', '', '-2', '9.5'),
    (e) => e.after('10').inTable('Sort ascending'),
    table('n', '-2', '9.5', '10', ''),
  ],
  'merging keeps all text': [
    TABLE,
    (e) => e.selectCells([1, 0], [1, 1]).inTable('Merge cells'),
    '<table>\n<tr><th>a</th><th>b</th></tr>\n<tr><td colspan="2">1<br>2</td></tr>\n<tr><td>3</td><td>4</td></tr>\n</table>',
  ],
  'a split leaves the text in the first cell': [
    table('a,b', '1,'),
    (e) => e.selectCells([1, 0], [1, 1]).inTable('Merge cells').inTable('Split cell'),
    table('a,b', '1,'),
  ],
  'a coloured cell': [
    table('a', '1'),
    (e) => coloured(e.after('1'), 'Red cell'),
    '<table>\n<tr><th>a</th></tr>\n<tr><td style="background-color: #fecaca">1</td></tr>\n</table>',
  ],
  'a list after a cell’s text': [
    table('a', 'x'),
    (e) => e.after('x').pasteFrom({ 'text/plain': '- p\n  - q' }),
    /x<ul><li>p<ul><li>q/,
  ],
  'a list from under a table goes into its last cell': [
    `${table('a', '')}\n\n- pp\n- qq`,
    (e) => e.over('pp', 'qq').cut().cell(1, 0).paste(),
    /^\| <ul><li>pp<\/li><li>qq/m,
  ],
  'tasks in a cell': [
    table('a', ''),
    (e) => e.cell(1, 0).type('[ ] x').tick().type('\ny'),
    /^\| <ul><li>☑ x<\/li><li>☐ y<\/li><\/ul> \|$/m,
  ],
};

export const PASTES = {
  'code from VS Code': fenced(
    'python',
    '# start\nif __name__ == "__main__":\n    main()',
    fromCode('python'),
  ),
  'a shell script from VS Code': fenced('bash', 'ls *.a *.b\nrm *', fromCode('shellscript')),
  'a name from VS Code': pasted('__name__', '\\_\\_name\\_\\_', fromCode('python')),
  'Markdown from VS Code': pasted('# A\n\n- b', '# A\n\n- b', fromCode('markdown')),
  YAML: fenced('yaml', '# config\nserver:\n  port: 80\n  hosts:\n    - a'),
  'Python from a terminal': fenced('python', '# main\ndef f(__x__):\n    return x\n\nf(1)'),
  JavaScript: fenced('', 'function f(a) {\n  return a * b * c;\n}'),
  SQL: fenced('sql', 'SELECT *\nFROM t\nWHERE a*b*c > 1;'),
  'shell commands': fenced('', '# set up\ncd app\nnpm install'),
  JSON: fenced('json', '{\n  "a": [1]\n}'),
  'notes with colons': pasted('# Call\nName: Sam\nPhone: 123', '# Call\n\nName: Sam\nPhone: 123'),
  'a list with semicolons': pasted('- one (a);\n- two (b);', '- one (a);\n- two (b);'),
  'properties and text': pasted('---\na: 1\nb: 2\n---\n# T', '---\na: 1\nb: 2\n---\n\n# T'),
  'indented items': pasted('\t- a\n\t\t- b\n\t- c', '- a\n  - b\n- c'),
  'a word processor’s bullets': pasted('•\ta\n•\tb', '- a\n- b'),
  'an address over a link’s words': [
    '[map](https://a.org)',
    (e) => e.over('map').pasteFrom({ 'text/plain': 'https://b.org' }),
    '[map](https://b.org)',
  ],
  'a section that was cut up to the next heading': [
    '# A\n\na\n\n# B\n\nb',
    (e) => e.select(1, e.find('B')).cut().after('b').type('\n').paste(),
    '# B\n\nb\n\n# A\n\na',
  ],
  'a list into an empty bullet': [
    '- a',
    (e) => e.after('a').type('\n').pasteFrom({ 'text/plain': '- x\n  - y\n- z' }),
    '- a\n- x\n  - y\n- z',
  ],
  'numbers into a lone empty bullet': [
    '',
    (e) => e.type('- ').pasteFrom({ 'text/plain': '1. x\n2. y' }),
    '1. x\n2. y',
  ],
  'a list into the middle of an item': [
    '- ab',
    (e) => e.after('a').pasteFrom({ 'text/html': '<ul><li>x</ul>' }),
    '- a\n- x\n- b',
  ],
  'lines into a task': [
    '- [x] a\n- [x] z',
    async (e) => (await e.after('a').type('\n').pasteFrom({ 'text/plain': 'x\ny' })).type('!'),
    '- [x] a\n- [ ] x\n- [ ] y!\n- [x] z',
  ],
  'cut tasks into an empty bullet': [
    '- [x] x\n- [ ] y\n\nand\n\n- a',
    (e) =>
      e
        .over('x', 'y')
        .cut()
        .select(e.doc.content.size - 3)
        .type('\n')
        .paste(),
    /and\n\n- a\n- \[x\] x\n- \[ \] y$/,
  ],
};

export const KEYS = {
  'Backspace ends a list and goes on into it': [
    '',
    (e) => keys(e.type('- aa\nbb\n'), ...Array(7).fill('Backspace')),
    '- a',
  ],
  'two items join': [
    '- aa\n- bb\n- cc',
    (e) => keys(e.before('bb'), 'Backspace', 'Backspace'),
    '- aabb\n- cc',
  ],
  'an item with children joins the one above': [
    '1. aa\n2. bb\n   - kid\n3. cc',
    (e) => e.before('bb').key('Backspace'),
    '1. aabb\n   - kid\n2. cc',
  ],
  'Delete in an emptied task passes no tick on': [
    '- [x] aa\n- [ ] bb',
    (e) => e.over('aa').erase().key('Delete'),
    '- [ ] bb',
  ],
  'Backspace under an emptied task takes no tick off': [
    '- [ ] aa\n- [x] bb',
    (e) => e.over('aa').erase().before('bb').key('Backspace'),
    '- [x] bb',
  ],
  'an outdented item takes the sublists below it': [
    '1. one\n   - aa\n   - bb\n   1. two\n2. end',
    (e) => e.after('aa').key('Shift+Tab'),
    '1. one\n2. aa\n   - bb\n   1. two\n3. end',
  ],
  'all made tasks keep their ticks': [
    '- [x] hat\n- coat\n\nsocks',
    (e) => e.press('Ctrl+a').format('tasks'),
    '- [x] hat\n- [ ] coat\n- [ ] socks',
  ],
  'a line above joins the tasks': [
    'socks\n\n- [x] hat',
    (e) => e.over('socks', 'hat').format('tasks'),
    '- [ ] socks\n- [x] hat',
  ],
  'tasks lose their boxes together': [
    '- [x] hat\n- [ ] coat',
    (e) => e.press('Ctrl+a').format('tasks'),
    '- hat\n- coat',
  ],
  'all of a list is numbered': ['- aa\n- bb', (e) => e.press('Ctrl+a').format('numbers'), '1. aa\n2. bb'],
  'lines and a list are numbered as one': [
    '# T\n\naa\n\n- bb\n\ncc',
    (e) => e.press('Ctrl+a').format('numbers'),
    '# T\n\n1. aa\n2. bb\n3. cc',
  ],
  'Delete joins two items': ['- aa\n- bb\n  - cc', (e) => e.after('aa').key('Delete'), '- aabb\n  - cc'],
  'undoing a format keeps the last character': [
    '',
    (e) => e.type('a **b**').key('Backspace'),
    'a \\*\\*b\\*\\*',
  ],
  'Undo of a format keeps it too': ['', (e) => e.type('a **b**').undo(), 'a \\*\\*b\\*\\*'],
  'a closing fence': typed('```py\nx\n```\nafter', '```py\nx\n```\n\nafter'),
  'closing dollars': typed('$$\nx\n$$\nafter', '$$\nx\n$$\n\nafter'),
  'two blank lines stay in code': typed('```py\na\n\n\nb', '```py\na\n\n\nb\n```'),
  'code keeps its indentation': typed('```py\nif a:\n    b\nc', '```py\nif a:\n    b\n    c\n```'),
  'Enter before a done task': ['- [x] done', (e) => e.before('done').type('\n'), '- [ ]\n- [x] done'],
  'a bullet in a new numbered item': typed('1. a\n- x', '1. a\n\n- x'),
  'an address with brackets': typed('https://a.org/b_(c) (https://a.org/d) z'),
  'the right arrow leaves inline code': [
    '`a`',
    (e) => e.after('a').type('b').key('ArrowRight').type('c'),
    '`ab`c',
  ],
  'a block keeps its ID': ['a ^id', (e) => e.after('^id').type(' b\nc'), 'a b ^id\n\nc'],
  'an ID is typed': typed('a ^id'),
  'a footnote is defined once': typed('a[^1] b\n[^1]: note', 'a[^1] b\n\n[^1]: note'),
  'other statuses of a task': typed('[/] a\n[-] b', '- [/] a\n- [-] b'),
  'a tick replaces a status': ['- [/] a', (e) => e.after('a').tick(), '- [x] a'],
  'several items move': ['- a\n- b\n- c', (e) => e.over('a', 'b').format('moveDown'), '- c\n- a\n- b'],
  'several blocks are duplicated': [
    'a\n\n# b',
    (e) => e.over('a', 'b').format('duplicate'),
    'a\n\n# b\n\na\n\n# b',
  ],
  'a colour': ['a b', (e) => coloured(e.over('b'), 'Red text'), 'a <span style="color: #dc2626">b</span>'],
  'a highlight': [
    'a b',
    (e) => coloured(e.over('b'), 'Blue highlight'),
    'a <mark style="background: #bfdbfe">b</mark>',
  ],
  'the plain highlight': ['a b', (e) => coloured(e.over('b'), 'Yellow highlight'), 'a ==b=='],
  'alignment goes on': [
    'a',
    (e) => e.after('a').format('alignCentre').type('\nb'),
    '<p align="center">a</p>\n\n<p align="center">b</p>',
  ],
};

export const PROSE = [
  '$PATH:$HOME',
  '$5, US$20',
  '_private_var',
  'x^2+y^2',
  'a==b and c==d',
  '3~5~7',
  '2 * 3 * 4',
  'a[0]^b[1]^c',
  '~/a and ~/b',
  'MAX__SIZE__X',
];
