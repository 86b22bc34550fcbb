import type { Node } from 'prosemirror-model';
import { Selection, TextSelection, type EditorState, type Transaction } from 'prosemirror-state';
import * as Y from 'yjs';
import { anchorAt, offsetOf, type Anchor } from '../flat/anchor';
import type { TextEdit } from '../flat/text-edit';
import { touchedItems } from '../flat/touched';
import type { Intent } from '../flat/write-claims';
import { nodes } from '../model/schema';
import { localEdit } from './local-edit';
import { patchBlocks } from './patch-blocks';
import { TextIndex } from './text-index';

/** What shows the text. An `EditorView` is one. */
export interface TextHost {
  readonly state: EditorState;
  updateState(state: EditorState): void;
}

/** Set on the transactions that show a change of the stored text, which must not be written back. */
export const FROM_STORE = 'fromStore';

const INTENT = 'intent';

export const withIntent = (transaction: Transaction, intent: Intent): Transaction =>
  transaction.setMeta(INTENT, intent);

/** ProseMirror marks what is dropped, which is a cut and a paste in one. */
function intentOf(transaction: Transaction): Intent | undefined {
  return transaction.getMeta('uiEvent') === 'drop' ? { kind: 'paste' } : transaction.getMeta(INTENT);
}

/**
 * Keeps a ProseMirror state equal to the projection of a flat Y.Text.
 *
 * The binding only reads the text. It hands each edit to `write`, which must apply it before returning, or
 * refuse it; a refused edit is taken back from the editor.
 */
export class TextBinding {
  /** The document to start the editor with. */
  readonly initialDoc: Node;
  private readonly index: TextIndex;
  private host: TextHost | null = null;
  private writing: { written: boolean } | null = null;
  private selection: { anchor: Anchor; head: Anchor } | null = null;

  constructor(
    private readonly doc: Y.Doc,
    private readonly text: Y.Text,
    private readonly write: (edit: TextEdit, typing: boolean) => void,
  ) {
    this.index = new TextIndex(text);
    this.initialDoc = nodes.doc.create(null, this.index.refresh()[0]?.blocks);
  }

  /** Call it right after construction, with a host that shows `initialDoc`. */
  attach(host: TextHost): void {
    this.host = host;
    this.doc.on('beforeTransaction', this.rememberSelection);
    this.doc.on('afterTransaction', this.showChange);
  }

  detach(): void {
    this.host = null;
    this.doc.off('beforeTransaction', this.rememberSelection);
    this.doc.off('afterTransaction', this.showChange);
  }

  /** Every transaction of the editor goes through here. */
  dispatch(transaction: Transaction): void {
    if (!this.host) return;
    const { state, transactions } = this.host.state.applyTransaction(transaction);
    const own = transactions.filter((each) => each.docChanged && !each.getMeta(FROM_STORE));
    if (own.length) this.store(own, state.doc);
    this.host.updateState(state);
    if (own.length) this.showStored(false);
  }

  anchorAt(position: number, side: Anchor['side']): Anchor {
    return anchorAt(this.text, this.index.offsetOf(position), side, this.index.landmarkFor);
  }

  /** Null while the character that the anchor follows has not arrived. */
  positionOf(anchor: Anchor): number | null {
    const offset = offsetOf(this.doc, this.text, anchor, this.index.offsetOfItem);
    return offset === null ? null : this.index.positionOf(offset);
  }

  private store(transactions: readonly Transaction[], doc: Node): void {
    const steps = transactions.flatMap((each) => each.steps);
    const docs = transactions.flatMap((each) => each.docs);
    const local = localEdit(this.index, { steps, docs }, doc);
    const intent = transactions.map(intentOf).find(Boolean);
    const writing = (this.writing = { written: false });
    try {
      this.write({ ...local.edit, intent }, local.typing && (!intent || intent.kind === 'property'));
    } finally {
      this.writing = null;
      local.settle(writing.written);
    }
  }

  // The caret follows the character before it, so that two people typing at one spot do not interleave.
  private readonly rememberSelection = (): void => {
    const selection = this.host?.state.selection;
    this.selection = null;
    if (this.writing || !(selection instanceof TextSelection)) return;
    const end = this.anchorAt(selection.to, 'before');
    const start = selection.empty ? end : this.anchorAt(selection.from, 'after');
    this.selection =
      selection.anchor <= selection.head ? { anchor: start, head: end } : { anchor: end, head: start };
  };

  private readonly showChange = (transaction: Y.Transaction): void => {
    if (!(transaction.changedParentTypes as Map<unknown, unknown>).has(this.text)) return;
    if (this.writing) {
      this.writing.written = true;
      return;
    }
    this.index.invalidate(touchedItems(this.text, transaction));
    this.showStored(transaction.origin instanceof Y.UndoManager);
  };

  private showStored(undone: boolean): void {
    const replacements = this.index.refresh();
    if (!this.host || !replacements.length) return;
    const { state } = this.host;
    const transaction = state.tr.setMeta(FROM_STORE, true);
    for (const replacement of replacements.reverse()) patchBlocks(transaction, replacement);
    if (!transaction.docChanged) return;

    const selection = (undone && caretAtChange(transaction)) || this.restoredSelection(transaction.doc);
    if (selection) transaction.setSelection(selection);
    this.dispatch(undone ? transaction.scrollIntoView() : transaction.setStoredMarks(state.storedMarks));
  }

  private restoredSelection(doc: Node): Selection | null {
    if (!this.selection) return null;
    const anchor = this.positionOf(this.selection.anchor);
    const head =
      this.selection.head === this.selection.anchor ? anchor : this.positionOf(this.selection.head);
    if (anchor === null || head === null) return null;
    return TextSelection.between(doc.resolve(anchor), doc.resolve(head));
  }
}

/** After an undo that added or removed text or blocks, the caret goes to where that happened. */
function caretAtChange({ before, doc, mapping }: Transaction): Selection | null {
  const plain = (node: Node): string => node.textBetween(0, node.content.size, '\n', '\ufffc');
  if (plain(before) === plain(doc)) return null;
  let end = 0;
  mapping.maps.at(-1)?.forEach((_oldStart, _oldEnd, _newStart, newEnd) => (end = newEnd));
  return Selection.near(doc.resolve(end), -1);
}
