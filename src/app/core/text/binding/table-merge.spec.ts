import { addColumnAfter, addRowAfter, deleteColumn, deleteRow, deleteTable } from 'prosemirror-tables';
import { nodes } from '../model/schema';
import { tidyTables } from '../model/tidy-tables';
import { doc, grid, p } from '../testing/builders';
import { merge, replicasOf } from '../testing/replica';

const tidily = (command) => (state, dispatch) =>
  command(
    state,
    (transaction) => (tidyTables(transaction, 0, transaction.doc.content.size), dispatch(transaction)),
  );
const shown = ({ state }) =>
  state.doc.children.flatMap((block) =>
    block.type === nodes.table
      ? block.children.map((row) => row.children.map((cell) => cell.textContent).join('|'))
      : [block.textContent],
  );
const step = (replica, by) => replica.select(replica.state.selection.head + by);

describe('a table, edited apart, merges', () => {
  const apart = (first, second, expected) => () => {
    for (const order of [(pair) => pair, (pair) => pair.reverse()]) {
      const [one, other] = order(replicasOf(doc(p('top'), grid(['A', 'B'], ['C', 'D']))));
      first(one);
      second(other);
      merge(one, other);
      expect([shown(one), shown(other)]).toEqual([expected, expected]);
    }
  };
  const newRow = (replica) => step(replica.after('B').run(tidily(addRowAfter)), 4).type('row');
  const newColumn = (replica) => step(replica.after('B').run(tidily(addColumnAfter)), 2).type('column');
  const typing = (replica) => replica.after('D').type('!');

  it('a new row and a new column', apart(newRow, newColumn, ['top', 'A|B|column', 'row||', 'C|D|']));
  it('a new column, and typing next to it', apart(newColumn, typing, ['top', 'A|B|column', 'C|D!|']));
  it(
    'a deleted row and a new column',
    apart((one) => one.after('C').run(deleteRow), newColumn, ['top', 'A|B|column']),
  );
  it(
    'a deleted row, and typing in it',
    apart((one) => one.after('C').run(deleteRow), typing, ['top', 'A|B', '!|']),
  );
  it(
    'a deleted column, and typing in it',
    apart((one) => one.after('B').run(deleteColumn), typing, ['top', 'A|', 'C|!']),
  );
  it(
    'a deleted table, and typing in it',
    apart((one) => one.after('C').run(deleteTable), typing, ['top!']),
  );
});
