import type { Node, ResolvedPos } from 'prosemirror-model';
import {
  Plugin,
  PluginKey,
  TextSelection,
  type Command,
  type EditorState,
  type Selection,
  type Transaction,
} from 'prosemirror-state';
import { Decoration, DecorationSet, type EditorView } from 'prosemirror-view';
import { isTyping } from '../../core/text/binding/step-ranges';
import { nodes } from '../../core/text/model/schema';
import { toolButton } from '../../widgets/dom';

// Folding is each device's own, and changes nothing in the page. A fold opens when the caret comes to lie in it, so
// nobody types into lines that they cannot see.

/** `head` is where the text of a heading, or of an item's first line, starts. The range is what is hidden. */
export interface Fold {
  readonly head: number;
  readonly from: number;
  readonly to: number;
}

interface Folds {
  readonly folds: readonly Fold[];
  readonly decorations: DecorationSet;
}

const key = new PluginKey<Folds>('folds');
const NONE: Folds = { folds: [], decorations: DecorationSet.empty };

/** What folding the line at a position would hide, if anything. */
export function foldAt($line: ResolvedPos): Fold | null {
  const { parent } = $line;
  if (!parent.isTextblock || parent.type === nodes.table_cell) return null;
  const [siblings, index, from] = [$line.node(-1), $line.index(-1), $line.after()];
  const beginsItem = siblings.type === nodes.item && !index;
  if (!beginsItem && parent.type !== nodes.heading) return null;
  let to = from;
  for (const { type, attrs, nodeSize } of siblings.children.slice(index + 1)) {
    if (!beginsItem && type === nodes.heading && attrs['level'] <= parent.attrs['level']) break;
    to += nodeSize;
  }
  return to > from ? { head: $line.start(), from, to } : null;
}

export function foldsOf(state: EditorState): readonly Fold[] {
  return key.getState(state)?.folds ?? NONE.folds;
}

export function isFolded(state: EditorState, position: number): boolean {
  return foldsOf(state).some(({ from, to }) => from <= position && position < to);
}

export const headsOf = (state: EditorState): number[] => foldsOf(state).map(({ head }) => head);
const hides = ({ from, to }: Fold, position: number): boolean => from < position && position < to;

/** A selection may pass over a fold only with the whole line that it hangs from. */
const enters = ({ from, to }: Selection, fold: Fold): boolean =>
  fold.head < from ? from < fold.to && to > fold.from : hides(fold, to);

export const setFolds = (transaction: Transaction, heads: readonly number[]): Transaction =>
  transaction.setMeta(key, heads);

/** A caret that would be hidden goes to the end of the line that folds. */
function withFolds(transaction: Transaction, heads: readonly number[]): Transaction {
  const { doc, selection } = transaction;
  const over = heads
    .toSorted((a, b) => a - b)
    .map((head) => foldAt(doc.resolve(head)))
    .find((fold) => fold && enters(selection, fold));
  if (over) transaction.setSelection(TextSelection.create(doc, over.from - 1));
  return setFolds(transaction, heads);
}

export function toggleFoldAt(head: number): Command {
  return (state, dispatch) => {
    const heads = headsOf(state);
    dispatch?.(
      withFolds(state.tr, heads.includes(head) ? heads.filter((each) => each !== head) : [...heads, head]),
    );
    return true;
  };
}

function allFolds(doc: Node): Fold[] {
  const folds: Fold[] = [];
  doc.descendants((node, position, parent, index) => {
    const heads =
      node.type === nodes.heading || (parent?.type === nodes.item && !index && parent.childCount > 1);
    const fold = heads && node.isTextblock && foldAt(doc.resolve(position + 1));
    if (fold) folds.push(fold);
    return !node.isTextblock && node.type !== nodes.table;
  });
  return folds;
}

/** The line at the caret, or else the nearest that it stands under. */
export const toggleFold: Command = (state, dispatch) => {
  const { $head, head } = state.selection;
  const fold = foldAt($head) ?? allFolds(state.doc).findLast((each) => hides(each, head));
  return !!fold && toggleFoldAt(fold.head)(state, dispatch);
};

export const foldAll: Command = (state, dispatch) => {
  const heads = allFolds(state.doc).map(({ head }) => head);
  if (heads.length) dispatch?.(withFolds(state.tr, heads));
  return heads.length > 0;
};

export const unfoldAll: Command = (state, dispatch) => {
  if (foldsOf(state).length) dispatch?.(withFolds(state.tr, []));
  return foldsOf(state).length > 0;
};

function unfoldButton(view: EditorView, position: () => number | undefined): HTMLElement {
  const button = toolButton('more', 'Unfold', () =>
    toggleFoldAt(view.state.doc.resolve(position() ?? 0).start())(view.state, view.dispatch),
  );
  button.classList.add('unfold', 'unprinted');
  button.onmousedown = (event) => event.preventDefault();
  return button;
}

function drawn(doc: Node, heads: readonly number[], selection: Selection): Folds {
  const folds = [...new Set(heads)]
    .flatMap((each) => foldAt(doc.resolve(Math.min(each, doc.content.size))) ?? [])
    .filter((fold) => !enters(selection, fold))
    .sort((a, b) => a.head - b.head);
  const decorations: Decoration[] = [];
  let end = 0;
  for (const { head: start, from, to } of folds) {
    if (start < end) continue;
    end = to;
    decorations.push(
      Decoration.widget(from - 1, unfoldButton, { key: 'unfold', side: 1, stopEvent: () => true }),
    );
    let position = from;
    for (const { nodeSize } of doc.slice(from, to).content.content)
      decorations.push(Decoration.node(position, (position += nodeSize), { class: 'folded-away' }));
  }
  return folds.length ? { folds, decorations: DecorationSet.create(doc, decorations) } : NONE;
}

/** A peer's tick replaces the whole line, which is then known by its words. */
function mappedHeads({ before, doc, mapping }: Transaction, folds: readonly Fold[]): number[] {
  return folds.flatMap(({ head }) => {
    const { pos, deletedAcross } = mapping.mapResult(head, -1);
    if (!deletedAcross) return pos;
    const $line = TextSelection.findFrom(doc.resolve(pos), 1, true)?.$from;
    return $line?.parent.textContent === before.resolve(head).parent.textContent ? $line.pos : [];
  });
}

/** `remember` is told the heads whenever a fold opens or closes. */
export function folding(initial: readonly number[], remember: (heads: readonly number[]) => void): Plugin {
  return new Plugin<Folds>({
    key,
    state: {
      init: (_config, { doc }) => drawn(doc, initial, TextSelection.atStart(doc)),
      apply: (transaction, value, _before, { doc, selection }) => {
        const wanted = transaction.getMeta(key) as readonly number[] | undefined;
        if (wanted) return drawn(doc, wanted, selection);
        if (value === NONE) return value;
        const { mapping } = transaction;
        const kept = !transaction.docChanged
          ? value
          : isTyping(transaction) && {
              folds: value.folds.map(({ head, from, to }) => ({
                head: mapping.map(head, -1),
                from: mapping.map(from),
                to: mapping.map(to),
              })),
              decorations: value.decorations.map(mapping, doc),
            };
        const entered = (fold: Fold): boolean => enters(selection, fold);
        return kept && !kept.folds.some(entered)
          ? kept
          : drawn(doc, mappedHeads(transaction, value.folds), selection);
      },
    },
    props: { decorations: (state) => key.getState(state)?.decorations },
    view: () => ({
      update: ({ state }, before) => {
        if (foldsOf(state).length !== foldsOf(before).length) remember(headsOf(state));
      },
    }),
  });
}
