import type { Node, ResolvedPos } from 'prosemirror-model';
import type { Command, EditorState } from 'prosemirror-state';
import { MAX_CELL_LEVEL } from '../../core/text/model/inline-specs';
import { nodes } from '../../core/text/model/schema';

interface Line {
  readonly start: number;
  end: number;
  item?: Node;
}

/** The lines of a cell that a range touches. */
export function linesAt($from: ResolvedPos, $to = $from): Line[] {
  if ($from.parent.type !== nodes.table_cell || !$from.sameParent($to)) return [];
  const lines: Line[] = [{ start: $from.start(), end: $from.start() }];
  for (const child of $from.parent.children) {
    const line = lines.at(-1) as Line;
    if (child.type === nodes.cell_item && line.end === line.start) line.item = child;
    if (child.type === nodes.line_break) lines.push({ start: line.end + 1, end: line.end + 1 });
    else line.end += child.nodeSize;
  }
  return lines.filter(({ start, end }) => start <= $to.pos && end >= $from.pos);
}

const selectedLines = ({ selection }: EditorState): Line[] =>
  selection.ranges.flatMap(({ $from, $to }) => linesAt($from, $to)).sort((a, b) => b.start - a.start);

export function isCellItem(...styles: string[]): (state: EditorState) => boolean {
  return (state) => styles.includes(selectedLines(state).at(-1)?.item?.attrs['style']);
}

/** Null makes them plain lines. */
export function setCellItems(style: string | null): Command {
  return (state, dispatch) => {
    const [lines, transaction] = [selectedLines(state), state.tr];
    for (const { start, item } of lines) {
      if (item && style) transaction.setNodeAttribute(start, 'style', style);
      else if (item) transaction.delete(start, start + 1);
      else if (style) transaction.insert(start, nodes.cell_item.create({ style }));
    }
    if (lines.length) dispatch?.(transaction);
    return lines.length > 0;
  };
}

export function toggleCellItems(style: string, ...alike: string[]): Command {
  return (state, dispatch) =>
    setCellItems(isCellItem(style, ...alike)(state) ? null : style)(state, dispatch);
}

export const tickCellItem: Command = (state, dispatch) =>
  isCellItem('open', 'done')(state) &&
  setCellItems(isCellItem('open')(state) ? 'done' : 'open')(state, dispatch);

/** False where no item can go that way, so that Tab goes on to the next cell. */
export function indentCellItems(direction: -1 | 1): Command {
  return (state, dispatch) => {
    const transaction = state.tr;
    for (const { start, item } of selectedLines(state)) {
      const above = linesAt(state.doc.resolve(start - 1))[0]?.item?.attrs['level'] ?? -1;
      const level = Number(item?.attrs['level']) + direction;
      if (level >= 0 && level <= MAX_CELL_LEVEL && (direction < 0 || level <= above + 1))
        transaction.setNodeAttribute(start, 'level', level);
    }
    if (transaction.docChanged) dispatch?.(transaction);
    return transaction.docChanged;
  };
}

/** Tab indents at the start of an item only. */
export const atCellItemStart = ({ selection: { $from } }: EditorState): boolean =>
  $from.nodeBefore?.type === nodes.cell_item;

/** Enter adds an item, and in an empty one ends the list. */
export const splitCellItem: Command = (state, dispatch) => {
  const { $from, $to, from, to } = state.selection;
  const [line] = state.selection.ranges.length === 1 ? linesAt($from, $to) : [];
  if (!line?.item) return false;
  if (line.end === line.start + 1)
    return indentCellItems(-1)(state, dispatch) || setCellItems(null)(state, dispatch);
  const { attrs } = line.item;
  const added = nodes.cell_item.create({
    ...attrs,
    style: attrs['style'] === 'done' ? 'open' : attrs['style'],
  });
  const transaction =
    from <= line.start + 1 && from === to
      ? state.tr.insert(line.start, [added, nodes.line_break.create()])
      : state.tr.replaceWith(from, to, [nodes.line_break.create(), added]);
  dispatch?.(transaction.scrollIntoView());
  return true;
};
