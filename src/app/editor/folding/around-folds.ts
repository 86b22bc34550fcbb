import { Fragment, type Node } from 'prosemirror-model';
import { TextSelection, type Command, type EditorState, type Selection } from 'prosemirror-state';
import { nodes } from '../../core/text/model/schema';
import { BlockSelection } from '../commands/block-selection';
import { moveBlocks } from '../commands/blocks';
import { foldAt, foldsOf, headsOf, setFolds, toggleFoldAt, type Fold } from './folds';

// What is folded looks like one line, and so keys treat it as one.

function foldAtCaret(state: EditorState): Fold | undefined {
  const { empty, from } = state.selection;
  return foldsOf(state).find((fold) => empty && fold.from - 1 === from);
}

export const unfoldAtCaret: Command = (state, dispatch) => {
  const fold = foldAtCaret(state);
  return !!fold && toggleFoldAt(fold.head)(state, dispatch);
};

export const itemAfterFold: Command = (state, dispatch) => {
  const { $from } = state.selection;
  if (!foldAtCaret(state) || $from.node(-1).type !== nodes.item || $from.index(-1)) return false;
  const checked = $from.node(-1).attrs['checked'] === null ? null : false;
  const transaction = state.tr.insert(
    $from.after(-1),
    nodes.item.create({ checked }, nodes.paragraph.create()),
  );
  dispatch?.(
    transaction.setSelection(TextSelection.create(transaction.doc, $from.after(-1) + 2)).scrollIntoView(),
  );
  return true;
};

export function endWithFolds(state: EditorState, { from, to }: Selection): number {
  return Math.max(
    to,
    ...foldsOf(state)
      .filter(({ head }) => from < head && head < to)
      .map((fold) => fold.to),
  );
}

export const duplicateBlock: Command = (state, dispatch) => {
  const blocks = BlockSelection.of(state.selection);
  if (!blocks) return false;
  const end = endWithFolds(state, blocks);
  const copies = state.doc
    .slice(blocks.from, end)
    .content.content.filter(({ type }) => type !== nodes.front_matter);
  dispatch?.(state.tr.insert(end, copies).scrollIntoView());
  return true;
};

/** A folded heading takes its section along and passes whole sections. Any block passes a folded section in one step. */
export function moveAmongFolds(direction: -1 | 1): Command {
  return (state, dispatch) => {
    const [{ doc }, folds, blocks] = [state, foldsOf(state), BlockSelection.of(state.selection)];
    if (!blocks) return false;
    const { $from, from } = blocks;
    const to = endWithFolds(state, blocks);
    const level = to > blocks.to ? Number($from.nodeAfter?.attrs['level']) : NaN;
    const beginsSection = ({ type, attrs }: Node): boolean =>
      type === nodes.heading && attrs['level'] <= level;
    const other = direction < 0 ? $from.nodeBefore : doc.resolve(to).nodeAfter;
    if (!other) return false;
    let passed = other.nodeSize;
    if (direction > 0) {
      const section = other.type === nodes.heading && foldAt(doc.resolve(to + 1));
      if (section && (level || headsOf(state).includes(section.head))) passed = section.to - to;
    } else {
      const above = $from.parent.children.slice(0, $from.index());
      const over = folds.filter(
        (fold) => fold.to === from && !(level && doc.resolve(fold.head).parent.attrs['level'] > level),
      );
      passed = Math.max(
        Fragment.from(above.slice(above.findLastIndex(beginsSection))).size,
        ...over.map(({ head }) => from - head + 1),
      );
    }
    const shift = direction * passed;
    const transaction = moveBlocks(state.tr, from, to, shift);
    if (!transaction) return false;
    const heads = headsOf(state).map((head) =>
      from < head && head < to ? head + shift : transaction.mapping.map(head),
    );
    dispatch?.(setFolds(transaction, heads).scrollIntoView());
    return true;
  };
}
