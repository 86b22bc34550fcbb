import { ChangeDetectionStrategy, Component, effect, ElementRef, inject, input, signal } from '@angular/core';
import { NodeSelection, Selection } from 'prosemirror-state';
import { fromEvent, throttleTime } from 'rxjs';
import { nodes } from '../../core/text/model/schema';
import { Tool } from '../../widgets/tool';
import { BlockSelection } from '../commands/block-selection';
import { foldAt, foldsOf, toggleFoldAt, type Fold } from '../folding/folds';
import { BLOCK_FORMATS, STYLES } from '../input/formats';
import type { Editor } from '../view/editor';
import { blockAtHeight, dragBlocks } from './block-drag';

const WIDTH = 26;

interface Spot {
  readonly top: number;
  readonly left: number;
  readonly block: HTMLElement;
  readonly fold?: 'open' | 'closed';
}

/** A grip beside the block under the mouse, and an arrow if it folds. The keyboard and the toolbar reach the same commands. */
@Component({
  selector: 'tl-block-handle',
  imports: [Tool],
  template: `
    @if (spot(); as spot) {
      @if (spot.fold) {
        <button
          [tlTool]="spot.fold === 'open' ? 'pick' : 'expand'"
          [label]="spot.fold === 'open' ? 'Fold' : 'Unfold'"
          class="fold"
          tabindex="-1"
          [style.top.px]="spot.top"
          [style.left.px]="spot.left - 22"
          (mousedown)="$event.preventDefault()"
          (click)="toggleFold(spot)"
        ></button>
      }
      @if (editor().view.editable) {
        <button
          tlTool="grip"
          label="Block actions"
          tabindex="-1"
          draggable="true"
          [style.top.px]="spot.top"
          [style.left.px]="spot.left"
          (click)="showMenu($event, spot.block)"
          (dragstart)="drag($event, spot.block)"
          (dragend)="endDrag()"
        ></button>
      }
    }
  `,
  styles: `
    button {
      position: absolute;
      min-width: 24px;
      min-height: 26px;
      padding: 0;
      color: var(--field-line);
      cursor: grab;
    }
    .fold {
      cursor: pointer;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BlockHandle {
  readonly editor = input.required<Editor>();
  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  protected readonly spot = signal<Spot | null>(null);

  constructor() {
    effect((onCleanup) => {
      const { dom } = this.editor().view;
      const subscription = fromEvent<PointerEvent>(window, 'pointermove')
        .pipe(throttleTime(30, undefined, { leading: true, trailing: true }))
        .subscribe((event) => event.buttons || this.follow(event));
      subscription.add(fromEvent(dom, 'keydown').subscribe(() => this.spot.set(null)));
      onCleanup(() => subscription.unsubscribe());
    });
  }

  /** With Shift, it selects from the caret's block to this one. */
  protected showMenu(event: MouseEvent, block: HTMLElement): void {
    const editor = this.editor();
    const { view } = editor;
    const own = this.selectionOf(block);
    const { $from, node, from, to } = own;
    const selected = BlockSelection.of(view.state.selection);
    const stretched =
      event.shiftKey &&
      selected &&
      BlockSelection.around(view.state.doc, selected.from, selected.to, from, to);
    if (stretched) return editor.run(({ tr }, dispatch) => (dispatch?.(tr.setSelection(stretched)), true));
    if (!this.severalWith(own))
      view.dispatch(view.state.tr.setSelection(node.isLeaf ? own : Selection.near($from)));
    editor.showMenu(event, [BLOCK_FORMATS, node.isLeaf || node.type === nodes.table ? [] : STYLES]);
  }

  protected drag(event: DragEvent, block: HTMLElement): void {
    const { view } = this.editor();
    const own = this.selectionOf(block);
    const fold = this.stateOfFold(block) === 'closed' && own.node.isTextblock && this.foldOf(block);
    const moved =
      this.severalWith(own) ?? ((fold && BlockSelection.around(view.state.doc, own.from, fold.to)) || own);
    view.dispatch(view.state.tr.setSelection(moved));
    event.dataTransfer?.setData('text/plain', view.state.doc.textBetween(moved.from, moved.to, '\n'));
    event.dataTransfer?.setDragImage(block, 0, 0);
    view.dragging = Object.assign({ slice: moved.content(), move: true }, { node: moved });
    dragBlocks(view);
  }

  protected toggleFold(spot: Spot): void {
    const { view } = this.editor();
    const fold = this.foldOf(spot.block);
    if (fold) toggleFoldAt(fold.head)(view.state, view.dispatch);
    this.spot.set({ ...spot, fold: this.stateOfFold(spot.block) });
  }

  private foldOf(block: HTMLElement): Fold | null {
    const { node, $from } = this.selectionOf(block);
    return node.isLeaf || !(node.isTextblock || node.type === nodes.item)
      ? null
      : foldAt(Selection.near($from).$from);
  }

  private stateOfFold(block: HTMLElement): Spot['fold'] {
    const fold = this.foldOf(block);
    if (!fold) return undefined;
    return foldsOf(this.editor().view.state).some(({ head }) => head === fold.head) ? 'closed' : 'open';
  }

  /** The selected blocks, if there are several and this is one of them. */
  private severalWith({ from, to }: Selection): BlockSelection | null {
    const selected = BlockSelection.of(this.editor().view.state.selection);
    return selected && selected.blocks.length > 1 && selected.from <= from && to <= selected.to
      ? selected
      : null;
  }

  protected endDrag(): void {
    this.editor().view.dragging = null;
    this.spot.set(null);
  }

  /** The element is remembered and not its position, which a peer's typing would move. */
  private selectionOf(block: HTMLElement): NodeSelection {
    const { view } = this.editor();
    const parent = block.parentNode as Element;
    return NodeSelection.create(view.state.doc, view.posAtDOM(parent, [...parent.childNodes].indexOf(block)));
  }

  private follow({ clientX, clientY, pointerType, target }: PointerEvent): void {
    const { view } = this.editor();
    if (this.host.contains(target as Node)) return;
    const frame = this.host.parentElement as HTMLElement;
    const box = frame.getBoundingClientRect();
    const near =
      clientX > box.left - 3 * WIDTH && clientX < box.right && clientY > box.top && clientY < box.bottom;
    const block = near && pointerType === 'mouse' && blockAtHeight(view, clientY)?.dom;
    if (!block) return this.spot.set(null);
    if (block === this.spot()?.block) return;
    const zoom = box.width / frame.offsetWidth;
    const left = (block.matches('li') ? block.parentElement : block)?.getBoundingClientRect().left ?? 0;
    this.spot.set({
      block,
      fold: this.stateOfFold(block),
      top: (block.getBoundingClientRect().top - box.top) / zoom,
      left: (left - box.left) / zoom - WIDTH,
    });
  }
}
