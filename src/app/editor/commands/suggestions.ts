import type { MarkType, Node } from 'prosemirror-model';
import type { Command, EditorState } from 'prosemirror-state';
import { marks } from '../../core/text/model/schema';

// CriticMarkup. Suggestions that touch each other, such as the halves of a substitution, are settled together.

const KINDS = [marks.insertion, marks.deletion, marks.flagged, marks.remark];
const has = (node: Node, type: MarkType): boolean => !!type.isInSet(node.marks);

export function suggestionAt({
  selection: { $from, from, to },
}: EditorState): { from: number; to: number } | null {
  if (!$from.parent.inlineContent) return null;
  const runs: { from: number; to: number }[] = [];
  $from.parent.forEach((child, offset) => {
    const start = $from.start() + offset;
    if (!KINDS.some((kind) => has(child, kind))) return;
    runs.push({
      from: runs.at(-1)?.to === start ? (runs.pop()?.from ?? start) : start,
      to: start + child.nodeSize,
    });
  });
  return runs.find((run) => run.from <= from && to <= run.to) ?? null;
}

/** Either way a highlight is taken off and a comment goes. */
export function settle(accept: boolean, where: 'here' | 'everywhere'): Command {
  return (state, dispatch) => {
    const range = where === 'here' ? suggestionAt(state) : { from: 0, to: state.doc.content.size };
    if (!range) return false;
    const transaction = state.tr;
    const going: [number, number][] = [];
    state.doc.nodesBetween(range.from, range.to, (node, position) => {
      if (has(node, marks.remark) || has(node, accept ? marks.deletion : marks.insertion))
        going.unshift([position, position + node.nodeSize]);
    });
    for (const kind of KINDS) transaction.removeMark(range.from, range.to, kind);
    for (const [from, to] of going) transaction.delete(from, to);
    if (transaction.docChanged) dispatch?.(transaction);
    return transaction.docChanged;
  };
}
