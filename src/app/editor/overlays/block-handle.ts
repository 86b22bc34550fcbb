import { ChangeDetectionStrategy, Component, effect, ElementRef, inject, input, signal } from '@angular/core';
import { NodeSelection, Selection } from 'prosemirror-state';
import { fromEvent, throttleTime } from 'rxjs';
import { nodes } from '../../core/text/model/schema';
import { Tool } from '../../widgets/tool';
import { movableAt } from '../commands/blocks';
import { BLOCK_FORMATS, STYLES } from '../input/formats';
import type { Editor } from '../view/editor';

const WIDTH = 26;

/** A grip beside the block under the mouse. The keyboard and the toolbar reach the same commands. */
@Component({
  selector: 'tl-block-handle',
  imports: [Tool],
  template: `
    @if (spot(); as spot) {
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
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BlockHandle {
  readonly editor = input.required<Editor>();
  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  protected readonly spot = signal<{ top: number; left: number; block: HTMLElement } | null>(null);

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

  protected showMenu(event: Event, block: HTMLElement): void {
    const editor = this.editor();
    const { view } = editor;
    const { $from, node } = this.selectionOf(block);
    view.dispatch(view.state.tr.setSelection(node.isLeaf ? new NodeSelection($from) : Selection.near($from)));
    editor.showMenu(event, [BLOCK_FORMATS, node.isLeaf || node.type === nodes.table ? [] : STYLES]);
  }

  protected drag(event: DragEvent, block: HTMLElement): void {
    const { view } = this.editor();
    const node = this.selectionOf(block);
    view.dispatch(view.state.tr.setSelection(node));
    event.dataTransfer?.setData('text/plain', node.node.textContent);
    event.dataTransfer?.setDragImage(block, 0, 0);
    view.dragging = Object.assign({ slice: node.content(), move: true }, { node });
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
      clientX > box.left - 2 * WIDTH && clientX < box.right && clientY > box.top && clientY < box.bottom;
    const hit =
      near && pointerType === 'mouse' && view.editable
        ? view.posAtCoords({ left: view.dom.getBoundingClientRect().right - 8, top: clientY })
        : null;
    const movable =
      hit &&
      movableAt(
        view.state.doc.resolve(
          hit.inside >= 0 && view.state.doc.nodeAt(hit.inside)?.isLeaf ? hit.inside : hit.pos,
        ),
      );
    const block = movable && movable.node.type !== nodes.front_matter && view.nodeDOM(movable.position);
    if (!(block instanceof HTMLElement)) return this.spot.set(null);
    if (block === this.spot()?.block) return;
    const zoom = box.width / frame.offsetWidth;
    const left =
      (movable?.node.type === nodes.item ? block.parentElement : block)?.getBoundingClientRect().left ?? 0;
    this.spot.set({
      block,
      top: (block.getBoundingClientRect().top - box.top) / zoom,
      left: (left - box.left) / zoom - WIDTH,
    });
  }
}
