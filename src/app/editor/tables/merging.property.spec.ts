import fc from 'fast-check';
import { exchange, useCopies } from '../testing/editor-pairs';

const ACTS = [
  'Sort ascending',
  'Sort descending',
  'Move row up',
  'Move row down',
  'Move column left',
  'Move column right',
  'type',
  'add',
];
const START =
  '| Ax | Bx | Cx |\n|-|-|-|\n| A3 | B3 | C3 |\n| A1 | B1 | C1 |\n| A4 | B4 | C4 |\n| A2 | B2 | C2 |';
const textsOf = ({ doc }) =>
  doc.firstChild.children.map((row) => row.children.map(({ textContent }) => textContent));

describe('a table that two people rearrange apart', () => {
  const copies = useCopies();

  it('keeps each cell in its own row and column', async () => {
    const acts = fc.array(fc.tuple(fc.constantFrom(...ACTS), fc.integer({ min: 1, max: 4 }), fc.nat(2)), {
      minLength: 1,
      maxLength: 4,
    });
    const law = fc.asyncProperty(
      acts,
      acts,
      fc.constantFrom([1, 2], [2, 1]),
      async (first, second, clients) => {
        const both = await copies(START, clients);
        let [added, typed] = [0, 0];
        for (const [index, editor] of both.entries()) {
          for (const [act, row, column] of [first, second][index]) {
            editor.cell(row, column);
            if (act === 'type') editor.select(editor.view.state.selection.$from.end()).type('!');
            else editor.inTable(act === 'add' ? 'Add row below' : act);
            typed += Number(act === 'type');
            if (act !== 'add') continue;
            const name = 'klmnopqr'[added++];
            textsOf(editor)[0].forEach(([letter], at) => editor.cell(row + 1, at).type(letter + name));
          }
        }
        await exchange(...both);
        const rows = textsOf(both[0]);
        expect(textsOf(both[1])).toEqual(rows);
        const inPlace = rows.every(
          (row) =>
            row.length === 3 &&
            row.every((text, at) => text.replaceAll('!', '') === rows[0][at][0] + row[0][1]),
        );
        if (!inPlace || rows.length !== 5 + added || rows.join().split('!').length !== typed + 1)
          throw new Error(rows.join(' / '));
      },
    );
    await fc.assert(law, { seed: 1, numRuns: 120 });
  });
});
