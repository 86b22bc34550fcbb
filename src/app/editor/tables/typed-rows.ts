import type { Fragment, Node } from 'prosemirror-model';
import type { Command } from 'prosemirror-state';
import { addRow, selectedRect } from 'prosemirror-tables';
import { marks, nodes } from '../../core/text/model/schema';
import { toCell } from './navigation';

/** The cells of a line that was typed as a row of Markdown. */
export function typedCells(block: Node): Fragment[] | null {
  const text = block.children
    .map((child) =>
      child.text && !marks.code.isInSet(child.marks) ? child.text : '\ufffc'.repeat(child.nodeSize),
    )
    .join('');
  if (!/^\|.+\|\s*$/.test(text)) return null;
  return Array.from(
    text.matchAll(/(?<=\|)( *)((?:\\\||[^|])*?) *(?=\|)/g),
    ({ index, 1: gap = '', 2: cell = '' }) =>
      block.content.cut(index + gap.length, index + gap.length + cell.length),
  );
}

/** Enter after such a line in an empty row fills the row, or for `|---|:-:|` aligns the columns. */
export const enterTypedRow: Command = (state, dispatch) => {
  const { $from, empty } = state.selection;
  if (!empty || $from.parent.type !== nodes.table_cell || $from.index(-1)) return false;
  const [row, cells] = [$from.node(-1), typedCells($from.parent)];
  if (!cells || cells.length > row.childCount || row.children.slice(1).some(({ content }) => content.size))
    return false;
  const rect = selectedRect(state);
  const { map, tableStart, top } = rect;
  const rules = cells.map((cell) => /^(:?)-+(:?)$/.exec(cell.textBetween(0, cell.size)));
  const transaction = state.tr;
  if (rules.every(Boolean)) {
    map.map.forEach((cell, index) => {
      const [, left, right] = rules[index % map.width] ?? [];
      if (left || right)
        transaction.setNodeAttribute(tableStart + cell, 'align', !right ? 'left' : left ? 'center' : 'right');
    });
    dispatch?.(transaction.delete($from.start(), $from.end()));
    return true;
  }
  if (top === map.height - 1) addRow(transaction, rect, map.height);
  for (const [index, content] of [...cells.entries()].reverse()) {
    const start = $from.posAtIndex(index, -1) + 1;
    transaction.replaceWith(start, start + row.child(index).content.size, content);
  }
  dispatch?.(toCell(transaction, tableStart, top + 1, 0));
  return true;
};
