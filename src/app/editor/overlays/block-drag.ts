import { Selection } from 'prosemirror-state';
import { dropPoint } from 'prosemirror-transform';
import type { EditorView } from 'prosemirror-view';
import { fromEvent, merge, takeUntil, type Observable } from 'rxjs';
import { nodes } from '../../core/text/model/schema';
import { element } from '../../widgets/dom';
import { BlockSelection, movableAt } from '../commands/block-selection';
import { endWithFolds } from '../folding/around-folds';

/** How far beside the text a block can be dropped. */
const MARGIN = 120;

/** The block or item at a height on the screen. */
export function blockAtHeight(view: EditorView, top: number): { position: number; dom: HTMLElement } | null {
  const { doc } = view.state;
  const hit = view.posAtCoords({ left: view.dom.getBoundingClientRect().right - 8, top });
  const block =
    hit && movableAt(doc.resolve(hit.inside >= 0 && doc.nodeAt(hit.inside)?.isLeaf ? hit.inside : hit.pos));
  const dom = block && block.node.type !== nodes.front_matter && view.nodeDOM(block.position);
  return block && dom instanceof HTMLElement ? { position: block.position, dom } : null;
}

/** Above or below a block, by the pointer's height alone. */
function gapAt(
  view: EditorView,
  { clientX, clientY }: DragEvent,
): { position: number; box: DOMRect; top: number } | null {
  const text = view.dom.getBoundingClientRect();
  if (
    clientX < text.left - MARGIN ||
    clientX > text.right + MARGIN ||
    clientY < text.top - MARGIN ||
    clientY > text.bottom + MARGIN
  )
    return null;
  const block = blockAtHeight(view, Math.max(text.top + 2, Math.min(text.bottom - 2, clientY)));
  if (!block) return null;
  const [{ position }, { doc }, box] = [block, view.state, block.dom.getBoundingClientRect()];
  if (clientY < box.top + box.height / 2) return { position, box, top: box.top };
  const whole = new BlockSelection(
    doc.resolve(position),
    doc.resolve(position + (doc.nodeAt(position)?.nodeSize ?? 0)),
  );
  return { position: endWithFolds(view.state, whole), box, top: box.bottom };
}

function dropAt(view: EditorView, gap: number): void {
  const { selection, doc, tr } = view.state;
  const slice = doc.slice(selection.from, selection.to);
  const target = dropPoint(doc, gap, slice) ?? gap;
  if (!view.editable || !slice.size || (selection.from <= target && target <= selection.to)) return;
  const at = tr.deleteRange(selection.from, selection.to).mapping.map(target);
  tr.replaceRange(at, at, slice).setSelection(Selection.near(tr.doc.resolve(at)));
  view.dispatch(tr.setMeta('uiEvent', 'drop'));
  view.focus();
}

/** Follows a drag of the selected blocks to its end. ProseMirror would go by the nearest letter, and only within the text. */
export function dragBlocks(view: EditorView): void {
  const line = document.body.appendChild(element('div', { className: 'drop-line', hidden: true }));
  const on = (type: string): Observable<DragEvent> => fromEvent<DragEvent>(window, type, { capture: true });
  merge(on('dragenter'), on('dragover'), on('drop'))
    .pipe(takeUntil(merge(on('dragend'), on('pointerdown'))))
    .subscribe({
      next: (event) => {
        const gap = view.isDestroyed ? null : gapAt(view, event);
        line.hidden = !gap || event.type === 'drop';
        if (!gap) return;
        event.preventDefault();
        event.stopPropagation();
        line.style.cssText = `left: ${gap.box.left}px; top: ${gap.top}px; width: ${gap.box.width}px`;
        if (event.type === 'drop') dropAt(view, gap.position);
      },
      complete: () => line.remove(),
    });
}
