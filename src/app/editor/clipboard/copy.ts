import { Fragment, type Node, type Slice } from 'prosemirror-model';
import type { EditorState, Selection } from 'prosemirror-state';
import { CellSelection, deleteCellSelection } from 'prosemirror-tables';
import type { EditorView } from 'prosemirror-view';
import { writeText } from '../../core/html/write-text';
import { withIntent } from '../../core/text/binding/text-binding';
import { nodes } from '../../core/text/model/schema';
import { contextOf } from '../context/context';
import { markdown } from './engines';
import { MARKDOWN_TYPE, OWN_TYPE } from './media-types';

/** The page and the selection on either side of a cut, and what went to the clipboard. */
interface Cut {
  readonly own: string;
  readonly before: Node;
  /** Where the selection ended. */
  readonly end: number;
  readonly after: Node;
  readonly selection: Selection;
}

export const lastCuts = new WeakMap<EditorView, Cut>();

/** `inline` is set where the selection lies within one block. */
function selected({ selection, doc }: EditorState): {
  slice: Slice;
  blocks: readonly Node[];
  inline: boolean;
} {
  const { $from, $to, from, to } = selection;
  const inline = !(selection instanceof CellSelection) && $from.sameParent($to) && $from.parent.isTextblock;
  const slice = inline ? doc.slice(from, to) : selection.content();
  return {
    slice,
    inline,
    blocks: inline ? [nodes.paragraph.create(null, slice.content)] : asBlocks(slice, selection),
  };
}

/** A selection's content may be rows or items, which cannot stand at the top of a document. */
function asBlocks({ content }: Slice, { $from: { parent } }: Selection): readonly Node[] {
  if (content.firstChild?.type === nodes.item) return [parent.copy(content)];
  const wrappers = (content.firstChild && nodes.doc.contentMatch.findWrapping(content.firstChild.type)) ?? [];
  return wrappers.reduceRight((inner, type) => Fragment.from(type.create(null, inner)), content).content;
}

/** Gives our own form of what was copied, or null if the browser is to do it. */
export function copy(view: EditorView, event: ClipboardEvent): string | null {
  const { state } = view;
  const { selection } = state;
  const [data, engine] = [event.clipboardData, markdown.loaded];
  if (!data || (selection.empty && !(selection instanceof CellSelection))) return null;
  const { slice, blocks, inline } = selected(state);
  const closed = !inline && !selection.$from.parent.isTextblock;
  const own = JSON.stringify({
    notebook: contextOf(state).key.notebook,
    slice: (closed || selection instanceof CellSelection
      ? { content: Fragment.from(blocks).toJSON() as unknown }
      : slice.toJSON()) as unknown,
  });
  data.setData('text/plain', writeText(blocks));
  data.setData(OWN_TYPE, own);
  if (engine && (!inline || !selection.$from.parent.type.spec.code)) {
    const pictures = engine.picturesIn(view);
    const html = engine.writeHtml(inline ? slice.content.content : blocks, pictures.addresses);
    data.setData('text/html', html);
    data.setData(MARKDOWN_TYPE, engine.writeMarkdown(nodes.doc.create(null, blocks)).replace(/\n$/, ''));
    if (pictures.lone) engine.copyPicture(pictures.lone, html, own);
  }
  event.preventDefault();
  return own;
}

const startsInCell = ({ selection }: EditorState): boolean =>
  selection.$from.parent.type === nodes.table_cell;

export function cut(view: EditorView, event: ClipboardEvent): boolean {
  const own = copy(view, event);
  if (own === null || !view.editable) return own !== null;
  const { state } = view;
  let transaction = state.tr;
  // Emptied cells stay selected, so that pasting fills them again.
  if (state.selection instanceof CellSelection) deleteCellSelection(state, (made) => (transaction = made));
  else transaction.deleteSelection();
  view.dispatch(withIntent(transaction.scrollIntoView(), { kind: 'cut' }));
  // A caret that has fallen into a neighbouring table is not where the cut was.
  if (startsInCell(view.state) && !startsInCell(state)) lastCuts.delete(view);
  else
    lastCuts.set(view, {
      own,
      before: state.doc,
      end: state.selection.to,
      after: view.state.doc,
      selection: view.state.selection,
    });
  return true;
}

/** With nothing selected, the whole text. */
export async function copyAsMarkdown({ state }: EditorView): Promise<void> {
  const { writeMarkdown } = await markdown();
  const doc = state.selection.empty ? state.doc : nodes.doc.create(null, selected(state).blocks);
  await contextOf(state).notices.copy(writeMarkdown(doc).replace(/\n$/, ''), 'Markdown');
}
