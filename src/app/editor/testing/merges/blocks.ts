const format = (name, needle) => (editor) => editor.after(needle).format(name);
const typeAfter = (needle, text) => (editor) => editor.after(needle).type(text);
const typeBefore = (needle, text) => (editor) => editor.before(needle).type(text);
const addAbove = (needle, text) => (editor) =>
  editor.select(editor.before(needle).type('\n').find(needle) - 2).type(text);
const join = (needle) => (editor) => editor.before(needle).press('Backspace');
const begin = (text) => (editor) => editor.type(text);

export const BLOCKS = {
  'a line above, and a heading': [
    'Title',
    addAbove('Title', 'new'),
    format('heading1', 'Title'),
    'new\n\n# Title',
  ],
  'a line above a later block, and a heading': [
    'top\n\nTitle',
    addAbove('Title', 'new'),
    format('heading1', 'Title'),
    'top\n\nnew\n\n# Title',
  ],
  'a line above a heading, and another level': [
    '# Title',
    addAbove('Title', 'new'),
    format('heading2', 'Title'),
    'new\n\n## Title',
  ],
  'a line above, and a quote': ['said', addAbove('said', 'new'), format('quote', 'said'), 'new\n\n> said'],
  'a line above, and a list': ['milk', addAbove('milk', 'new'), format('bullets', 'milk'), 'new\n\n- milk'],
  'a line above, and code': ['ls', addAbove('ls', 'new'), format('codeBlock', 'ls'), 'new\n\n```\nls\n```'],
  'a line above, and typing at the start': [
    'text',
    addAbove('text', 'new'),
    typeBefore('text', 'The '),
    'new\n\nThe text',
  ],
  'a line above, and typing at the end of the one before': [
    'top\n\ntext',
    addAbove('text', 'new'),
    typeAfter('top', ' more'),
    'top more\n\nnew\n\ntext',
  ],
  'two lines above': [
    'text',
    addAbove('text', 'one'),
    addAbove('text', 'two'),
    ['one\n\ntwo\n\ntext', 'two\n\none\n\ntext'],
  ],
  'a line above, and a line below the one before': [
    'top\n\ntext',
    addAbove('text', 'one'),
    typeAfter('top', '\ntwo'),
    ['top\n\none\n\ntwo\n\ntext', 'top\n\ntwo\n\none\n\ntext'],
  ],
  'two beginnings': ['', begin('one'), begin('two'), ['one\n\ntwo', 'two\n\none']],
  'two beginnings of several lines': [
    '',
    begin('a\nb'),
    begin('c\nd'),
    ['a\n\nb\n\nc\n\nd', 'c\n\nd\n\na\n\nb'],
  ],
  'two beginnings, one a heading': ['', begin('# one'), begin('two'), ['# one\n\ntwo', 'two\n\n# one']],
  'two beginnings, one a list': ['', begin('- one'), begin('two'), ['- one\n\ntwo', 'two\n\n- one']],
  'a beginning that is undone, and another': ['', (one) => one.type('one').undo(), begin('two'), 'two'],
  'a sentence is finished, and a line added': [
    'We meet',
    typeAfter('meet', ' on Monday.'),
    typeAfter('meet', '\nBring cake.'),
    'We meet on Monday.\n\nBring cake.',
  ],
  'a sentence is finished, and a line added, before more': [
    'We meet\n\nrest',
    typeAfter('meet', ' on Monday.'),
    typeAfter('meet', '\nBring cake.'),
    'We meet on Monday.\n\nBring cake.\n\nrest',
  ],
  'a heading is finished, and a line added': [
    '# Plan',
    typeAfter('Plan', ' B'),
    typeAfter('Plan', '\nfirst'),
    '# Plan B\n\nfirst',
  ],
  'a bold line is finished, and a line added': [
    '**Plan**',
    typeAfter('Plan', ' B'),
    typeAfter('Plan', '\nfirst'),
    '**Plan B**\n\nfirst',
  ],
  'a line with a deleted end is finished, and a line added': [
    'We meetX',
    (one) => one.over('X').erase().type(' now'),
    typeAfter('meetX', '\nnew'),
    'We meet now\n\nnew',
  ],
  'a line is finished, and a divider added': [
    'one\n\nrest',
    typeAfter('one', ' more'),
    format('rule', 'one'),
    'one more\n\n---\n\nrest',
  ],
  'two lines at the end': [
    'top',
    typeAfter('top', '\none'),
    typeAfter('top', '\ntwo'),
    ['top\n\none\n\ntwo', 'top\n\ntwo\n\none'],
  ],
  'two words at one spot': [
    'a z',
    typeAfter('a', ' one'),
    typeAfter('a', ' two'),
    ['a one two z', 'a two one z'],
  ],
  'a split, and typing at that spot': [
    'onetwo',
    typeAfter('one', '\n'),
    typeAfter('one', 'X'),
    'oneX\n\ntwo',
  ],
  'a split, and typing further on': ['onetwo', typeAfter('one', '\n'), typeAfter('two', 'X'), 'one\n\ntwoX'],
  'two splits': ['abc', typeAfter('a', '\n'), typeAfter('b', '\n'), 'a\n\nb\n\nc'],
  'a heading, and typing in it': ['one', format('heading1', 'one'), typeAfter('one', ' more'), '# one more'],
  'a heading, and a line after it': [
    'one',
    format('heading1', 'one'),
    typeAfter('one', '\nnew'),
    '# one\n\nnew',
  ],
  'a heading, and a quote': ['one', format('heading1', 'one'), format('quote', 'one'), '> # one'],
  'the same heading twice': ['one', format('heading2', 'one'), format('heading2', 'one'), '## one'],
  'two levels of heading': ['one', format('heading1', 'one'), format('heading2', 'one'), ['# one', '## one']],
  'a join, and typing in the second': ['one\n\ntwo', join('two'), typeAfter('tw', 'X'), 'onetwXo'],
  'a join, and typing at the end of the first': ['one\n\ntwo', join('two'), typeAfter('one', 'X'), 'oneXtwo'],
  'the same join twice': ['one\n\ntwo', join('two'), join('two'), 'onetwo'],
  'the same deletion twice': [
    'a bc d',
    (one) => one.over('bc ').erase(),
    (other) => other.over('bc ').erase(),
    'a d',
  ],
  'a deletion, and typing within it': [
    'a bc d',
    (one) => one.over('bc').erase(),
    typeAfter('b', 'X'),
    'a X d',
  ],
  'a quote is taken away, and typed in': [
    '> one',
    format('quote', 'one'),
    typeAfter('one', ' more'),
    'one more',
  ],
};
