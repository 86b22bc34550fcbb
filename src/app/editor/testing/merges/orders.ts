const table = (...rows) =>
  [rows[0], rows[0].replace(/[^,]+/g, '-'), ...rows.slice(1)]
    .map((row) => `| ${row.replaceAll(',', ' | ')} |`)
    .join('\n');
const TRIP = table('City,Cost', 'Rome,30', 'Bari,10', 'Pisa,20');
const inTable = (needle, label) => (editor) => editor.after(needle).inTable(label);
const sort = inTable('Rome', 'Sort ascending');
const swap = inTable('Rome', 'Move column right');
const LIST = '- one\n  - kid\n- two\n- three';
const FAMILY = '- one\n  - aa\n  - bb\n  - cc\n- two';
const down = (editor) => editor.after('one').format('moveDown');
const page = (yaml, body = 'First words') => `---\n${yaml}\n---\n\n${body}`;
const rewrite =
  (...pairs) =>
  (editor) =>
    editor.inSource((text) => pairs.reduce((each, pair) => each.replace(...pair), text));
const typeAfter = (needle, text) => (editor) => editor.after(needle).type(text);

export const ORDERS = {
  'a sort, and a column moved': [TRIP, sort, swap, table('Cost,City', '10,Bari', '20,Pisa', '30,Rome')],
  'a sort, and a row deleted': [
    TRIP,
    sort,
    inTable('Bari', 'Delete row'),
    table('City,Cost', 'Pisa,20', 'Rome,30'),
  ],
  'a sort that is undone, and typing': [
    TRIP,
    (editor) => sort(editor).undo(),
    typeAfter('Bari', '!'),
    TRIP.replace('Bari', 'Bari!'),
  ],
  'two like sorts': [TRIP, sort, sort, table('City,Cost', 'Bari,10', 'Pisa,20', 'Rome,30')],
  'a column moved, and a row added': [
    TRIP,
    swap,
    (editor) => editor.after('20').press('Tab').type('Como').press('Tab').type('99'),
    table('Cost,City', '30,Rome', '10,Bari', '20,Pisa', '99,Como'),
  ],
  'a column moved, and a row deleted': [
    TRIP,
    swap,
    inTable('Bari', 'Delete row'),
    table('Cost,City', '30,Rome', '20,Pisa'),
  ],
  'a row deleted, and two of its cells typed in': [
    table('a,b,c', 'Rent,100,', 'Food,50,60'),
    inTable('Rent', 'Delete row'),
    (editor) => editor.over('100').type('999').press('Tab').type('120'),
    table('a,b,c', ',999,120', 'Food,50,60'),
  ],
  'two rows deleted, and each typed in': [
    TRIP,
    (editor) => editor.selectCells([1, 0], [2, 0]).inTable('Delete row'),
    (editor) => editor.after('30').type('x').after('Bari').type('y'),
    table('City,Cost', ',x', 'y,', 'Pisa,20'),
  ],
  'one column moved twice': [TRIP, swap, swap, table('Cost,City', '30,Rome', '10,Bari', '20,Pisa')],
  'two columns moved': [
    table('a,b,c', '1,2,3', '4,5,6', '7,8,9'),
    inTable('1', 'Move column right'),
    inTable('3', 'Move column left'),
    ['abc', 'acb', 'bac', 'bca', 'cab', 'cba'].map((order) =>
      table(
        ...['abc', '123', '456', '789'].map((row) =>
          [...order].map((column) => row['abc'.indexOf(column)]).join(),
        ),
      ),
    ),
  ],
  'a column moved, and deleted': [
    TRIP,
    swap,
    inTable('Rome', 'Delete column'),
    table('Cost', '30', '10', '20'),
  ],
  'a column moved, and one added': [
    TRIP,
    swap,
    (editor) => inTable('30', 'Add column after')(editor).cell(1, 2).type('x'),
    table('Cost,City,', '30,Rome,x', '10,Bari,', '20,Pisa,').replace('| - | - |  |', '| - | - | - |'),
  ],
  'an item moved, and a last child added': [
    LIST,
    down,
    typeAfter('kid', '\nnew\nnewer'),
    '- two\n- one\n  - kid\n  - new\n  - newer\n- three',
  ],
  'an item moved, and a first child added': [
    '- zero\n- one\n- two',
    (editor) => editor.after('one').format('moveUp'),
    (editor) => editor.after('one').type('\n').press('Tab').type('new'),
    '- one\n  - new\n- zero\n- two',
  ],
  'an item moved, and its last child moved up': [
    FAMILY,
    down,
    (editor) => editor.after('cc').format('moveUp'),
    '- two\n- one\n  - aa\n  - cc\n  - bb',
  ],
  'an item moved, and a child moved to the top': [
    FAMILY,
    down,
    (editor) => editor.after('bb').format('moveUp'),
    '- two\n- one\n  - bb\n  - aa\n  - cc',
  ],
  'an item moved, and a child moved to the end': [
    FAMILY,
    down,
    (editor) => editor.after('bb').format('moveDown'),
    '- two\n- one\n  - aa\n  - cc\n  - bb',
  ],
  'a table moved, and sorted': [
    `${TRIP}\n\nend`,
    (editor) => editor.after('Rome').format('moveDown'),
    sort,
    `end\n\n${table('City,Cost', 'Bari,10', 'Pisa,20', 'Rome,30')}`,
  ],
  'a child moved, and a grandchild added': [
    '- top\n  - one\n  - two',
    down,
    (editor) => editor.after('one').type('\n').press('Tab').type('new'),
    '- top\n  - two\n  - one\n    - new',
  ],
  'a last property removed, and typed in': [
    page('sum: 100\nnote: hi'),
    (editor) => editor.property('note', undefined),
    rewrite(['hi', 'hi there']),
    page('sum: 100\nnote: there'),
  ],
  'a first property removed, and typed in': [
    page('note: hi\nsum: 100'),
    (editor) => editor.property('note', undefined),
    typeAfter('hi', 'gh'),
    page('note: gh\nsum: 100'),
  ],
  'a property typed over, and typed in': [
    page('sum: 100\nnote: hi'),
    (editor) => editor.over('note: hi').type('days: 5'),
    typeAfter('hi', ' there'),
    page('sum: 100\ndays: 5\nnote: there'),
  ],
  'properties and text rewritten in the source, and a property added there': [
    page('sum: 100\nnote: hi'),
    rewrite(['note: hi', 'days: 5'], ['First', 'Our first']),
    rewrite(['note: hi', 'note: hi there\ncar: yes']),
    page('sum: 100\ndays: 5\nnote: there\ncar: yes', 'Our first words'),
  ],
};
