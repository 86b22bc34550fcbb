import { Fragment, Slice, type Node } from 'prosemirror-model';
import { Selection, type EditorState, type Transaction } from 'prosemirror-state';
import { CellSelection, isInTable } from 'prosemirror-tables';
import { ReplaceStep } from 'prosemirror-transform';
import type { EditorView } from 'prosemirror-view';
import { asLines } from '../../core/html/block-builder';
import { nodes } from '../../core/text/model/schema';
import { isEmptyItem, isInBulletLine } from '../commands/lists';
import { isList } from '../commands/toggles';
import { fillCells } from '../tables/fill-cells';
import { lastCuts } from './copy';

/** Pasting where one has just cut gives back what was there, whatever the cut had to join or keep. */
export function uncut(view: EditorView, own?: string): Transaction | null {
  const [cut, { doc, selection, tr }] = [lastCuts.get(view), view.state];
  if (
    !cut ||
    selection instanceof CellSelection ||
    cut.own !== own ||
    !cut.selection.eq(selection) ||
    !cut.after.eq(doc)
  )
    return null;
  const start = cut.before.content.findDiffStart(doc.content);
  const ends = cut.before.content.findDiffEnd(doc.content);
  if (start === null || !ends) return tr;
  // Where the same text stands on both sides of the cut, the selection says which one went.
  const from = Math.min(start, Math.max(Math.min(ends.a, ends.b), selection.from));
  const overlap = Math.max(0, from - Math.min(ends.a, ends.b));
  tr.step(new ReplaceStep(from, ends.b + overlap, cut.before.slice(from, ends.a + overlap)));
  return tr.setSelection(Selection.near(tr.doc.resolve(cut.end), -1));
}

/** The items of a slice that is only lists. One that began deep in a list has lost the lines above it. */
function itemsIn(blocks: readonly Node[]): Node[] {
  return blocks
    .flatMap(({ children }) => children)
    .flatMap((item) => (item.children.every(isList) ? itemsIn(item.children) : item));
}

/** With the caret in an item's own line, items go beside that item, and so does each further line. */
function intoList(
  { selection, tr }: EditorState,
  { content, openStart, openEnd }: Slice,
): Transaction | null {
  const { $from, $to, from, to } = selection;
  if (!isInBulletLine($from) || !$from.sameParent($to)) return null;
  const [item, blocks] = [$from.node(-1), content.content];
  const fresh = { checked: item.attrs['checked'] === null ? null : false };
  if (blocks.length > 1 && blocks.every(({ type }) => type === nodes.paragraph)) {
    const items = blocks.map((block) => nodes.item.create(fresh, block));
    return endingAt(tr.replace(from, to, new Slice(Fragment.from(items), 2, 2)));
  }
  if (!blocks.every(isList)) return null;
  const items = itemsIn(blocks);
  const [atStart, atEnd] = [from === $from.start(), to === $from.end()];
  // A selection may run on to the very start of the next item.
  const spills = openEnd > 0 && items.length > 1 && isEmptyItem(items.at(-1));
  if (spills && atStart) items.pop();
  if (atStart && atEnd && item.childCount === 1) {
    const alone = $from.node(-2).childCount === 1 && !openStart;
    const depth = alone ? -2 : -1;
    return endingAt(tr.replaceWith($from.before(depth), $from.after(depth), alone ? blocks : items));
  }
  if (atStart && from === to && (spills || !openStart)) return tr.insert($from.before(-1), items);
  if (openStart) return null;
  tr.delete(from, to);
  if (!atEnd) tr.split(from, 2, [{ type: nodes.item, attrs: fresh }]);
  return endingAt(tr.insert(tr.doc.resolve(from).after(-1), items));
}

/** Puts the caret at the end of what the last step brought. */
function endingAt(transaction: Transaction): Transaction {
  let end = 0;
  transaction.mapping.maps.at(-1)?.forEach((_from, _to, _start, newEnd) => (end = newEnd));
  return transaction.setSelection(Selection.near(transaction.doc.resolve(end), -1));
}

function intoTable(state: EditorState, slice: Slice): Transaction {
  const blocks = slice.content.content;
  const [first] = blocks;
  if (first?.type === nodes.table && blocks.length === 1) return fillCells(state, first);
  let lines = first?.isBlock ? Fragment.from(asLines(blocks)) : slice.content;
  // An item begins a line.
  const before = state.selection.$from.nodeBefore?.type;
  if (lines.firstChild?.type === nodes.cell_item && before && before !== nodes.line_break)
    lines = before === nodes.cell_item ? lines.cut(1) : lines.addToStart(nodes.line_break.create());
  if (!(state.selection instanceof CellSelection)) return state.tr.replaceSelection(new Slice(lines, 0, 0));
  return fillCells(
    state,
    nodes.table.create(null, nodes.table_row.create(null, nodes.table_cell.create(null, lines))),
  );
}

/** Puts a slice in place of the selection, as what it should be there. */
export function placed(state: EditorState, slice: Slice): Transaction {
  const { $from, $to } = state.selection;
  if (isInTable(state) && $from.sameParent($to) && $from.parent.type === nodes.table_cell)
    return intoTable(state, slice);
  const first = slice.content.firstChild;
  if (first?.type === nodes.front_matter && $from.pos > 1) {
    const code = nodes.code_block.create({ language: 'yaml' }, first.content);
    slice = new Slice(slice.content.replaceChild(0, code), 0, slice.openEnd);
  }
  // A selection that ran on to the start of a heading brings only a new line.
  const end = slice.content.lastChild;
  if (slice.openEnd && slice.content.childCount > 1 && end?.isTextblock && !end.content.size)
    slice = new Slice(
      slice.content.replaceChild(slice.content.childCount - 1, nodes.paragraph.create()),
      slice.openStart,
      1,
    );
  const listed = intoList(state, slice);
  if (listed) return listed;
  const transaction = state.tr.replaceSelection(slice);
  // After a closed block the caret would be left inside it, or on it.
  const last = slice.content.lastChild;
  if (
    last?.isBlock &&
    !slice.openEnd &&
    (last.type.spec.code || last.isLeaf) &&
    transaction.selection.to >= transaction.doc.content.size - 1
  ) {
    transaction.insert(transaction.doc.content.size, nodes.paragraph.create());
    transaction.setSelection(Selection.atEnd(transaction.doc));
  }
  return transaction;
}
