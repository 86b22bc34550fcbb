const FOX = 'The fox jumped.';
const [A, B] = ['https://a.org/', 'https://b.org/'];
const mark =
  (name, ...range) =>
  (editor) =>
    editor.over(...range).format(name);
const bold = (...range) => mark('bold', ...range);
const link =
  (address, ...range) =>
  (editor) =>
    editor.over(...range).link(address);
const typeAfter = (needle, text) => (editor) => editor.after(needle).type(text);
const typeBefore = (needle, text) => (editor) => editor.before(needle).type(text);
const erase =
  (...range) =>
  (editor) =>
    editor.over(...range).erase();

/** The first nine are the examples of the Peritext paper. */
export const MARKS = {
  'bold, and typing within it': [FOX, bold(FOX), typeAfter('The ', 'brown '), '**The brown fox jumped.**'],
  'two bolds that overlap': [FOX, bold('The fox'), bold('fox jumped.'), '**The fox jumped.**'],
  'bold and italic that overlap': ['abc', bold('ab'), mark('italic', 'bc'), '**a*b****c*'],
  'two links that overlap': [
    FOX,
    link(A, 'The fox'),
    link(B, 'fox jumped'),
    [`[The fox](${A})[ jumped](${B}).`, `[The ](${A})[fox jumped](${B}).`],
  ],
  'bold and then not, and bold on a part': [
    FOX,
    (one) => bold('fox jumped.')(bold(FOX)(one)),
    bold('jumped'),
    ['**The** fox jumped.', '**The** fox **jumped**.'],
  ],
  'bold, and typing at its start': [
    FOX,
    bold('fox jumped'),
    typeAfter('The ', 'quick '),
    'The quick **fox jumped**.',
  ],
  'bold, and typing at its end': [
    FOX,
    bold('fox jumped'),
    typeAfter('jumped', ' over'),
    'The **fox jumped over**.',
  ],
  'a link, and typing at its start': [
    FOX,
    link(A, 'fox jumped'),
    typeAfter('The ', 'quick '),
    `The quick [fox jumped](${A}).`,
  ],
  'a link, and typing at its end': [
    FOX,
    link(A, 'fox jumped'),
    typeAfter('jumped', ' over'),
    `The [fox jumped](${A}) over.`,
  ],

  'a link, and typing within it': [
    FOX,
    link(A, 'fox jumped'),
    typeAfter('fox ', 'has '),
    `The [fox has jumped](${A}).`,
  ],
  'the same bold twice': [FOX, bold('fox'), bold('fox'), 'The **fox** jumped.'],
  'the same link twice': [FOX, link(A, 'fox'), link(A, 'fox'), `The [fox](${A}) jumped.`],
  'bold within bold': [FOX, bold(FOX), bold('fox'), '**The fox jumped.**'],
  'bolds that touch': ['abcd end', bold('ab'), bold('cd'), '**abcd** end'],
  'bolds far apart': [FOX, bold('The'), bold('jumped'), '**The** fox **jumped**.'],
  'all is unbolded, and one word': [
    '**one two three**\n\nrest',
    bold('one', 'three'),
    bold('two'),
    'one two three\n\nrest',
  ],
  'the same is unbolded twice': ['**one two**\n\nrest', bold('one two'), bold('one two'), 'one two\n\nrest'],
  'two parts are unbolded': ['**abcde**\n\nrest', bold('b'), bold('d'), '**a**b**c**d**e**\n\nrest'],
  'unbolds that overlap': ['**abcde**\n\nrest', bold('bc'), bold('cd'), '**a**bcd**e**\n\nrest'],
  'the start is unbolded, and the end': ['**abcde**\n\nrest', bold('ab'), bold('de'), 'ab**c**de\n\nrest'],
  'bold is taken away, and extended': [
    '**ab**cd\n\nrest',
    bold('ab'),
    bold('abcd'),
    ['ab**cd**\n\nrest', '**abcd**\n\nrest'],
  ],
  'bold is taken away, and typed in': [
    '**one two**\n\nrest',
    bold('one two'),
    typeAfter('one', ' new'),
    'one new two\n\nrest',
  ],
  'bold is taken away, and typed at its end': [
    '**one**\n\nrest',
    bold('one'),
    typeAfter('one', ' new'),
    'one new\n\nrest',
  ],
  'formats are cleared, and one is added': [
    '*one* two\n\nrest',
    mark('clear', 'one two'),
    bold('two'),
    'one **two**\n\nrest',
  ],
  'a link is removed, and its address changed': [
    `[site](${A}) more\n\nrest`,
    link('', 'site'),
    link(B, 'site'),
    ['site more\n\nrest', `[site](${B}) more\n\nrest`],
  ],
  'a link is removed twice': [
    `[site](${A}) more\n\nrest`,
    link('', 'site'),
    link('', 'site'),
    'site more\n\nrest',
  ],
  'a link gets two addresses': [
    `[site](https://old.org/) more`,
    link(A, 'site'),
    link(B, 'site'),
    [`[site](${A}) more`, `[site](${B}) more`],
  ],
  'a link’s address changes, and its text': [
    `[the site](${A}) more`,
    link(B, 'the site'),
    typeAfter('the ', 'new '),
    `[the new site](${B}) more`,
  ],
  'a link is removed, and typed in': [
    `[the site](${A}) more`,
    link('', 'the site'),
    typeAfter('the ', 'new '),
    'the new site more',
  ],
  'a link is deleted, and its address changed': [
    `a [site](${A}) b\n\nrest`,
    erase('site '),
    link(B, 'site'),
    'a b\n\nrest',
  ],
  'bold text is deleted, and unbolded in part': [
    'a **one two** b\n\nrest',
    erase('one two '),
    bold('two'),
    'a b\n\nrest',
  ],
  'bold text is deleted, and typed in': [
    'a **one two** b',
    erase('one two'),
    typeAfter('on', 'X'),
    'a **X** b',
  ],
  'the end of new bold is deleted': [
    'one two three four',
    bold('two three'),
    erase(' three'),
    'one **two** four',
  ],
  'the start of new bold is deleted': [
    'one two three four',
    bold('two three'),
    erase('two '),
    'one **three** four',
  ],
  'a bold line, and Enter within it': [
    'onetwo',
    bold('onetwo'),
    typeAfter('one', '\n'),
    '**one**\n\n**two**',
  ],
  'a bold line, and a new line after it': [
    'one\n\nrest',
    bold('one'),
    typeAfter('one', '\nnew'),
    '**one**\n\nnew\n\nrest',
  ],
  'a bold last line, and a new line after it': [
    'one',
    bold('one'),
    typeAfter('one', '\nnew'),
    '**one**\n\nnew',
  ],
  'a linked line, and a new line after it': [
    'one',
    link(A, 'one'),
    typeAfter('one', '\nnew'),
    `[one](${A})\n\nnew`,
  ],
  'a bold line, and a new line above it': [
    'one',
    bold('one'),
    (other) => other.before('one').type('\n').select(1).type('new'),
    'new\n\n**one**',
  ],
  'a bold line, and typing in the next': [
    'one\n\ntwo',
    bold('one'),
    typeBefore('two', 'new '),
    '**one**\n\nnew two',
  ],
  'a bold line, and a join with the next': [
    'one\n\ntwo',
    bold('one'),
    (other) => other.before('two').press('Backspace'),
    '**one**two',
  ],
  'a bold line, and a heading': ['one', bold('one'), mark('heading1', 'one'), '# **one**'],
  'bold over two blocks, and one is unbolded': [
    '**one**\n\n**two**\n\nrest',
    bold('one', 'two'),
    bold('two'),
    'one\n\ntwo\n\nrest',
  ],
  'bold is typed, and plain text at the same spot': [
    'a',
    (one) => one.after('a').format('bold').type('B'),
    typeAfter('a', 'c'),
    ['a**B**c', 'ac**B**'],
  ],
  'plain text is typed in bold, which is taken away': [
    '**ab**\n\nrest',
    (one) => one.after('a').format('bold').type('X'),
    bold('ab'),
    'aXb\n\nrest',
  ],
  'bold is typed with stars, and the line is made italic': [
    'a b',
    typeAfter('a ', '**X** '),
    mark('italic', 'a b'),
    '*a **X** b*',
  ],
  'bold is undone, and the same was made too': [
    FOX,
    (one) => bold('fox')(one).undo(),
    bold('fox'),
    'The **fox** jumped.',
  ],
  'bold is undone, and a wider one was made': [
    FOX,
    (one) => bold('The fox')(one).undo(),
    bold('fox jumped'),
    'The **fox jumped**.',
  ],
  'code, and typing within it': ['run ls now', mark('code', 'ls'), typeAfter('run l', 'X'), 'run `lXs` now'],
  'a highlight is removed twice, in overlapping parts': [
    '==abcd==\n\nrest',
    mark('highlight', 'abc'),
    mark('highlight', 'bcd'),
    'abcd\n\nrest',
  ],
  'two strikes that overlap': ['abcd e', mark('strike', 'abc'), mark('strike', 'bcd'), '~~abcd~~ e'],
  'bold in one cell, and typing in the next': [
    '| a | b |\n| - | - |',
    bold('a'),
    typeAfter('b', 'X'),
    '| **a** | bX |\n| - | - |',
  ],
};
