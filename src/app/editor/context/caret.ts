import type { EditorView } from 'prosemirror-view';

/**
 * A click or an arrow key reaches ProseMirror in a later task. Whatever redraws the text unasked calls this first, or
 * the caret would be put back where it was.
 */
export function readCaret(view: EditorView): void {
  if (view.hasFocus()) view.dom.ownerDocument.dispatchEvent(new Event('selectionchange'));
}
