import { renameProperty } from '../../../core/markdown/property-edits';
import { addProperties } from '../../commands/blocks';

const page = (yaml) => `---\n${yaml}\n---\n\ntext`;
const set =
  (name, ...values) =>
  (editor) =>
    values.reduce((each, value) => each.property(name, value), editor);
const remove = (name) => set(name, undefined);
const rename =
  (name, to) =>
  ({ view }) =>
    view.dispatch(renameProperty(view.state.tr, 0, name, to));
const begin = (editor) => (addProperties(editor.view.state, editor.view.dispatch), editor);
const properties = (start, first, second, ...right) => [
  start ? page(start) : 'text',
  first,
  second,
  right.map(page),
];
const formula =
  (...sources) =>
  (editor) =>
    sources.reduce((each, source) => each.set('math', { source }), editor);
const replace = (word) => (editor) => editor.replaceAll('van', word);
const image = (attrs) => (editor) => editor.set('image', attrs);

export const VALUES = {
  'one value set twice': properties(
    'status: todo',
    set('status', 'done'),
    set('status', 'done'),
    'status: done',
  ),
  'two numbers': properties(
    'priority: 1',
    set('priority', 2),
    set('priority', 3),
    'priority: 2',
    'priority: 3',
  ),
  'two values typed key by key': properties(
    'a: x\nb: y\nc: z',
    set('b', '', 'o', 'on', 'one'),
    set('b', 't', 'tw'),
    'a: x\nb: one\nc: z',
    'a: x\nb: tw\nc: z',
  ),
  'two properties': properties('a: 1\nb: 1', set('a', 2), set('b', 3), 'a: 2\nb: 3'),
  'two new properties': properties('a: 1', set('b', 2), set('c', 3), 'a: 1\nb: 2\nc: 3', 'a: 1\nc: 3\nb: 2'),
  'one new property twice': properties('a: 1', set('b', 2), set('b', 3), 'a: 1\nb: 2', 'a: 1\nb: 3'),
  'one new property twice, each then filled in': properties(
    'a: 1',
    set('b', '', 'x'),
    set('b', '', 'y', 'yy'),
    'a: 1\nb: x',
    'a: 1\nb: yy',
  ),
  'the last property set, and a new one': properties('a: 1', set('a', 2), set('b', 3), 'a: 2\nb: 3'),
  'a property removed, and set': properties('a: 1\nb: 1', remove('b'), set('b', 2), 'a: 1\nb: 2'),
  'the first property removed, and set': properties('a: 1\nb: 1', remove('a'), set('a', 2), 'a: 2\nb: 1'),
  'a property removed, and the next set': properties('a: 1\nb: 1', remove('a'), set('b', 2), 'b: 2'),
  'a property removed twice': properties('a: 1\nb: 1', remove('b'), remove('b'), 'a: 1'),
  'a property renamed, and set': properties('a: 1\nb: 1', rename('a', 'c'), set('a', 2), 'c: 2\nb: 1'),
  'a property renamed twice': properties('a: 1', rename('a', 'b'), rename('a', 'c'), 'b: 1', 'c: 1'),
  'a value that is undone, and another': properties(
    'a: 1',
    (one) => one.property('a', 2).undo(),
    set('a', 3),
    'a: 3',
  ),
  'a value, and a comment typed in the YAML': properties(
    'a: 1\nb: 1',
    set('a', 2),
    (other) => other.after('b: 1').type(' # why'),
    'a: 2\nb: 1 # why',
  ),
  'one value set twice, and typed on in the YAML': properties(
    'a: 1\nb: 1',
    set('a', 'x'),
    (other) => other.property('a', 'w').property('a', 'x').after('a: x').type('y'),
    'a: xy\nb: 1',
  ),
  'two tags': properties(
    'tags: []',
    set('tags', ['red']),
    set('tags', ['blue']),
    'tags: [red, blue]',
    'tags: [blue, red]',
  ),
  'one tag twice': properties(
    'tags: [a]',
    set('tags', ['a', 'red']),
    set('tags', ['a', 'red']),
    'tags: [a, red]',
  ),
  'a tag removed, and one added': properties(
    'tags: [a, b]',
    set('tags', ['b']),
    set('tags', ['a', 'b', 'c']),
    'tags: [b, c]',
  ),
  'a list typed again by each': properties(
    'tags: [a, b]',
    set('tags', [], ['a'], ['a', 'b'], ['a', 'b', 'c']),
    set('tags', [], ['b']),
    'tags: [b, c]',
  ),
  'two tags removed': properties(
    'tags: [a, b, c]',
    set('tags', ['b', 'c']),
    set('tags', ['a', 'b']),
    'tags: [b]',
  ),
  'a tag typed by way of the other’s': properties(
    'tags: []',
    set('tags', ['re'], ['red'], ['redo']),
    set('tags', ['red']),
    'tags: [redo, red]',
    'tags: [red, redo]',
  ),
  'two tags in a list of lines': properties(
    'tags:\n  - a\nb: 1',
    set('tags', ['a', 'x']),
    set('tags', ['a', 'y']),
    'tags:\n  - a\n  - x\n  - y\nb: 1',
    'tags:\n  - a\n  - y\n  - x\nb: 1',
  ),
  'two first properties': properties('', set('a', 1), set('b', 2), 'a: 1\nb: 2', 'b: 2\na: 1'),
  'one first property twice': properties(
    '',
    set('status', 'done'),
    set('status', 'late'),
    'status: done',
    'status: late',
  ),
  'properties begun twice': properties('', begin, begin, 'tags: []'),
  'properties begun twice, each with a tag': properties(
    '',
    (one) => begin(one).property('tags', ['x']),
    (other) => begin(other).property('tags', ['y']),
    'tags: [x, y]',
    'tags: [y, x]',
  ),
  'a first property, and a line above': [
    'text',
    set('a', 1),
    (other) => other.before('text').type('\n').select(1).type('new'),
    '---\na: 1\n---\n\nnew\n\ntext',
  ],
  'a first property, and the first words': ['', set('a', 1), (other) => other.type('text'), page('a: 1')],
  'one replacement twice': ['a van, b van', replace('truck'), replace('truck'), 'a truck, b truck'],
  'two replacements': [
    'a van, b van',
    replace('truck'),
    replace('lorry'),
    ['a truck, b truck', 'a lorry, b lorry'],
  ],
  'one replacement twice, and its line cut and pasted': [
    'a van here\n\nlast',
    replace('truck'),
    (other) => replace('truck')(other).selectBlock('here').cut().after('last').type('\n').paste(),
    'last\n\na truck here',
  ],
  'two formulas': ['a $x$ b', formula('y'), formula('z'), ['a $y$ b', 'a $z$ b']],
  'two formulas typed key by key': [
    'a $x$ b',
    formula('x+', 'x+1'),
    formula('2', '2x', '2xy'),
    ['a $x+1$ b', 'a $2xy$ b'],
  ],
  'a formula that is undone, and another': [
    'a $x$ b',
    (one) => formula('y')(one).undo(),
    formula('z'),
    'a $z$ b',
  ],
  'a formula, and typing after it': [
    '$x$ b',
    formula('y'),
    (other) => other.before(' b').type('!'),
    '$y$! b',
  ],
  'two formulas, one in the source': [
    'a $x$ b',
    formula('y'),
    (other) => other.inSource((text) => text.replace('x', 'z')),
    ['a $y$ b', 'a $z$ b'],
  ],
  'two descriptions of an image': [
    '![a](p.png)',
    image({ alt: 'b' }),
    image({ alt: 'c' }),
    ['![b](p.png)', '![c](p.png)'],
  ],
  'an image resized twice': [
    '![a](p.png)',
    image({ width: 100 }),
    image({ width: 200 }),
    ['![a|100](p.png)', '![a|200](p.png)'],
  ],
};
