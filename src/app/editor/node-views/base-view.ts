import type { Attrs, Node } from 'prosemirror-model';
import type { EditorView, NodeView, ViewMutationRecord } from 'prosemirror-view';
import { Subscription } from 'rxjs';
import { contextOf, type EditorContext } from '../context/context';

/** A node view that draws itself again when its node changes, and keeps its own controls from ProseMirror. */
export abstract class BaseView implements NodeView {
  abstract readonly dom: HTMLElement;
  readonly contentDOM?: HTMLElement;
  protected readonly context: EditorContext;
  /** Ends at the next `draw`. */
  protected drawing = new Subscription();

  constructor(
    protected node: Node,
    protected readonly view: EditorView,
    protected readonly position: () => number | undefined,
  ) {
    this.context = contextOf(view.state);
  }

  /** `before` is null the first time. */
  protected abstract draw(before: Node | null): void;

  start(): this {
    this.draw(null);
    return this;
  }

  update(node: Node): boolean {
    const before = this.node;
    if (node.type !== before.type) return false;
    this.node = node;
    if (!node.eq(before)) this.redraw(before);
    return true;
  }

  ignoreMutation({ type, target }: ViewMutationRecord): boolean {
    return type !== 'selection' && (type === 'attributes' || !this.contentDOM?.contains(target));
  }

  stopEvent({ target }: Event): boolean {
    return (
      target instanceof Element &&
      !!target.closest('button, input, audio, video, .grip, .embedded, .linked, tl-page-table')
    );
  }

  destroy(): void {
    this.drawing.unsubscribe();
  }

  protected redraw(before: Node | null): void {
    this.drawing.unsubscribe();
    this.drawing = new Subscription();
    this.draw(before);
  }

  protected setAttributes(attrs: Attrs): void {
    const position = this.position();
    if (position === undefined || !this.view.editable) return;
    const transaction = this.view.state.tr;
    for (const [name, value] of Object.entries(attrs)) transaction.setNodeAttribute(position, name, value);
    this.view.dispatch(transaction);
  }
}
