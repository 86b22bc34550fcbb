import fc from 'fast-check';
import * as commands from 'prosemirror-commands';
import { Fragment, Slice } from 'prosemirror-model';
import { liftListItem, sinkListItem, splitListItem, wrapInList } from 'prosemirror-schema-list';
import { TextSelection } from 'prosemirror-state';
import * as tables from 'prosemirror-tables';
import { withIntent } from '../binding/text-binding';
import { marks, nodes } from '../model/schema';
import { tidyTables } from '../model/tidy-tables';
import { b, br, doc, grid, h1, hr, li, ol, p, pre, quote, ul } from './builders';

/** Hands out characters that occur nowhere else, so that each can be followed through merges. */
export function uniqueCharacters() {
  let next = 0x4e00;
  return (count) => Array.from({ length: count }, () => String.fromCharCode(next++)).join('');
}

export function charactersOf(node) {
  return [...node.textContent].filter((character) => character >= '\u4e00' && character <= '\u9fff');
}

export function sampleDocument(fresh) {
  return doc(
    h1(fresh(4)),
    p(fresh(3), b(fresh(3)), br(), fresh(2)),
    ul(li(p(fresh(3)), ol(li(p(fresh(2))), li(p(fresh(2))))), li(p(fresh(3)))),
    hr(),
    quote(p(fresh(3)), pre(`${fresh(2)}\n${fresh(2)}`)),
    grid([fresh(2), fresh(1)], [fresh(2), '']),
    p(fresh(4)),
  );
}

const transact = (change) => (state, dispatch) => dispatch(change(state.tr, state));
const atCaret = (command) => ({ command, caret: true });

const typesThat = (test) => Object.values(nodes).filter(test);
const setOnAncestor = (type, name, value) => (state, dispatch) => {
  const { $from } = state.selection;
  if ($from.depth > 1 && $from.node(-1).type === type)
    dispatch(state.tr.setNodeAttribute($from.before(-1), name, value));
};

/** Moves a block, an item or a row around the caret, with up to one more, to another place among its siblings. */
const moveSibling = (variant) => (state, dispatch) => {
  const { $from } = state.selection;
  const depth = variant % Math.max(1, $from.depth);
  const [parent, index] = [$from.node(depth), $from.index(depth)];
  const end = Math.min(parent.childCount, index + 1 + (variant % 5 === 0));
  const place = Math.floor(variant / 7) % (parent.childCount + 1);
  if (parent.type === nodes.table_row || (place >= index && place <= end)) return;
  const [from, to, target] = [index, end, place].map((each) => $from.posAtIndex(each, depth));
  const transaction = state.tr.delete(from, to);
  dispatch(transaction.insert(transaction.mapping.map(target), state.doc.slice(from, to).content));
};

/** Only text positions inside cells. */
function cellPositions(node) {
  const positions = [];
  node.descendants((child, position) => {
    if (child.type === nodes.table_cell) positions.push(position + 1, position + child.nodeSize - 1);
  });
  return positions;
}

function edits(fresh, variant, clipboard) {
  const pick = (list) => list[variant % list.length];
  const type = transact((tr) => tr.insertText(fresh(1 + (variant % 3))));
  return {
    type: atCaret(type),
    typeOver: { command: type },
    erase: { command: commands.deleteSelection },
    split: atCaret(
      commands.chainCommands(commands.newlineInCode, splitListItem(nodes.item), commands.splitBlock),
    ),
    joinBackward: { command: commands.joinBackward, edge: 'start' },
    joinForward: { command: commands.joinForward, edge: 'end' },
    quote: { command: commands.wrapIn(nodes.quote) },
    bullets: { command: wrapInList(nodes.bullet_list) },
    numbers: { command: wrapInList(nodes.ordered_list, { start: variant % 4 }) },
    indent: { command: sinkListItem(nodes.item) },
    outdent: { command: liftListItem(nodes.item) },
    lift: { command: commands.lift },
    heading: { command: commands.setBlockType(nodes.heading, { level: 1 + (variant % 6) }) },
    paragraph: { command: commands.setBlockType(nodes.paragraph) },
    codeBlock: { command: commands.setBlockType(nodes.code_block) },
    rule: atCaret(transact((tr) => tr.replaceSelectionWith(nodes.rule.create()))),
    lineBreak: atCaret(transact((tr) => tr.replaceSelectionWith(nodes.line_break.create()))),
    bold: { command: commands.toggleMark(marks.bold) },
    anyMark: { command: commands.toggleMark(pick(Object.values(marks))) },
    anyBlock: { command: commands.setBlockType(pick(typesThat((type) => type.isTextblock))) },
    anyContainer: {
      command: commands.wrapIn(
        pick(typesThat((type) => type.spec.content === 'block+' && type !== nodes.doc)),
      ),
    },
    anyAtom: atCaret(
      transact((tr) =>
        tr.replaceSelectionWith(pick(typesThat((type) => type.isInline && !type.isText)).create()),
      ),
    ),
    task: { command: setOnAncestor(nodes.item, 'checked', pick([true, false, null])) },
    table: atCaret(transact((tr) => tr.replaceSelectionWith(grid([fresh(1), ''], ['', fresh(1)])))),
    typeInCell: { command: type, inCell: true },
    addRow: { command: pick([tables.addRowAfter, tables.addRowBefore]), inCell: true },
    addColumn: { command: pick([tables.addColumnAfter, tables.addColumnBefore]), inCell: true },
    deleteRow: { command: tables.deleteRow, inCell: true },
    deleteColumn: { command: tables.deleteColumn, inCell: true },
    deleteTable: { command: tables.deleteTable, inCell: true },
    align: { command: tables.setCellAttr('align', pick(['left', 'right', null])), inCell: true },
    link: { command: commands.toggleMark(marks.link, { href: `https://example.com/${variant % 2}` }) },
    paste: {
      command: transact((tr) => {
        const source = sampleDocument(fresh);
        const from = variant % source.content.size;
        return tr.replaceSelection(source.slice(from, Math.min(source.content.size, from + (variant % 23))));
      }),
    },
    move: atCaret(moveSibling(variant)),
    cut: {
      command: transact((tr, { selection }) => {
        clipboard.slice = selection.content();
        return withIntent(tr.deleteSelection(), { kind: 'cut' });
      }),
    },
    pasteCut: atCaret((state, dispatch) => {
      if (clipboard.slice)
        dispatch(withIntent(state.tr.replaceSelection(clipboard.slice), { kind: 'paste' }));
      clipboard.slice = null;
    }),
    pasteLines: {
      command: transact((tr) =>
        tr.replaceSelection(new Slice(Fragment.from([p(fresh(2)), p(fresh(2))]), 1, 1)),
      ),
    },
  };
}

export const randomEdit = fc.record({
  name: fc.constantFrom(
    'type',
    'type',
    'split',
    'move',
    'move',
    'move',
    ...Object.keys(edits(null, 0)).filter((name) => !/cut$/i.test(name)),
  ),
  at: fc.nat(9999),
  span: fc.nat(14),
  variant: fc.nat(999),
});

/** These bring characters back, which no other edit does. */
export const randomCutOrPaste = fc
  .tuple(randomEdit, fc.constantFrom('cut', 'pasteCut'))
  .map(([edit, name]) => ({ ...edit, name }));

/** Selects and runs an edit. Returns the transaction, or null if the command did not apply there. */
export function performEdit(replica, { name, at, span, variant }, fresh) {
  const { command, caret, edge, inCell } = edits(fresh, variant, replica.clipboard)[name];
  const { doc: current } = replica.state;
  const size = current.content.size;
  const cells = inCell ? cellPositions(current) : [];
  const from = cells[at % cells.length] ?? at % (size + 1);
  const to = caret || edge || inCell ? from : Math.min(size, from + span);
  let selection = TextSelection.between(current.resolve(from), current.resolve(to));
  if (edge && selection.$from.parent.isTextblock)
    selection = TextSelection.create(current, selection.$from[edge]());
  replica.dispatch(replica.state.tr.setSelection(selection));
  let made = null;
  command(replica.state, (transaction) => (made = transaction));
  if (!made) return null;
  tidyTables(made, 0, made.doc.content.size);
  replica.dispatch(made);
  return made;
}
