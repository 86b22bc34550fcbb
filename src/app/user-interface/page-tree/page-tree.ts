import { CdkFixedSizeVirtualScroll, CdkVirtualForOf, CdkVirtualScrollViewport } from '@angular/cdk/scrolling';
import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  ElementRef,
  inject,
  untracked,
  viewChild,
} from '@angular/core';
import type { PeerPresence } from '../../core/peers/state/network-state';
import { Avatar } from '../../widgets/avatar';
import { Icon } from '../../widgets/icon';
import { Tool } from '../../widgets/tool';
import { Viewport } from '../../widgets/viewport';
import { Place } from '../place/place';
import { Sharing } from '../sharing/sharing';
import type { Direction } from './moves';
import { NodeCommands } from './node-commands';
import { TreeDrag } from './tree-drag';
import { TreeState, type TreeRow } from './tree-state';

const DIRECTIONS: Record<string, Direction> = {
  ArrowUp: 'up',
  ArrowDown: 'down',
  ArrowRight: 'in',
  ArrowLeft: 'out',
};

/** The focus stays on the tree and names its active row, because only the rows in view exist. */
@Component({
  selector: 'tl-page-tree',
  imports: [Avatar, CdkFixedSizeVirtualScroll, CdkVirtualForOf, CdkVirtualScrollViewport, Icon, Tool],
  templateUrl: './page-tree.html',
  styleUrl: './page-tree.scss',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PageTree {
  private readonly touch = inject(Viewport).touch;
  private readonly peers = inject(Sharing).peers;
  private readonly scroller = viewChild.required(CdkVirtualScrollViewport);
  private readonly nameField = viewChild<ElementRef<HTMLInputElement>>('nameField');
  protected readonly place = inject(Place);
  protected readonly state = inject(TreeState);
  protected readonly commands = inject(NodeCommands);
  protected readonly drag = new TreeDrag();
  protected readonly rowHeight = computed(() => (this.touch() ? 44 : 30));
  protected readonly cursorIndex = computed(() =>
    this.state.rows().findIndex(({ node }) => node.id === this.state.cursor()),
  );
  protected readonly byId = (_index: number, { node }: TreeRow): string => node.id;

  constructor() {
    const cursor = computed(() => (this.cursorIndex() < 0 ? null : this.state.cursor()));
    afterRenderEffect(() => cursor() && untracked(() => this.scrollToCursor()));
    afterRenderEffect(() => {
      const field = this.nameField()?.nativeElement;
      if (!field) return;
      field.value = untracked(() => this.place.outline()?.titleOf(this.state.renaming() ?? '') ?? '');
      field.focus();
      field.select();
    });
    // The drawer has no height until it opens.
    const resizes = new ResizeObserver(() => this.scroller().checkViewportSize());
    resizes.observe(inject<ElementRef<HTMLElement>>(ElementRef).nativeElement);
    inject(DestroyRef).onDestroy(() => resizes.disconnect());
  }

  protected peersOn(page: string): PeerPresence[] {
    return this.peers().filter((peer) => peer.page === page && peer.notebook === this.place.notebook());
  }

  protected activate({ node, expanded }: TreeRow): void {
    this.state.cursor.set(node.id);
    if (node.kind === 'section') this.state.setExpanded([node.id], !expanded);
    else this.place.open(this.place.notebook() ?? '', node.id);
  }

  protected showMenu(at: Element | Event, { node }: TreeRow): void {
    if (at instanceof Event) at.stopPropagation();
    this.state.cursor.set(node.id);
    this.commands.showMenu(at, node);
  }

  protected dropped(event: DragEvent): void {
    event.preventDefault();
    const drop = this.drag.end();
    if (drop) this.commands.move(drop.node, drop.to);
  }

  protected finishRenaming(title: string | null, refocus: boolean): void {
    const node = this.state.renaming();
    this.state.renaming.set(null);
    if (node && title !== null) this.commands.rename(node, title.trim());
    if (refocus) this.scroller().elementRef.nativeElement.focus();
  }

  protected onKey(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget) return;
    const row = this.state.rows()[this.cursorIndex()];
    const action =
      (row && this.place.editable() && this.editingKey(event, row)) || this.movingKey(event, row);
    if (!action) return;
    event.preventDefault();
    action();
    this.scrollToCursor();
  }

  private editingKey({ key, altKey, shiftKey }: KeyboardEvent, row: TreeRow): (() => void) | undefined {
    const { node } = row;
    const direction = DIRECTIONS[key];
    if (altKey && direction) return () => this.commands.step(node, direction);
    if (key === 'F2') return () => this.state.renaming.set(node.id);
    if (key === 'ContextMenu' || (shiftKey && key === 'F10')) {
      return () =>
        this.showMenu(
          document.getElementById(`node-${node.id}`) ?? this.scroller().elementRef.nativeElement,
          row,
        );
    }
    if (key !== 'Delete') return undefined;
    return () => {
      const index = this.cursorIndex();
      this.commands.trash(node);
      this.goTo(index);
    };
  }

  private movingKey({ key, altKey }: KeyboardEvent, row: TreeRow | undefined): (() => void) | undefined {
    if (altKey) return undefined;
    const index = this.cursorIndex();
    const target = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: Infinity }[key];
    if (target !== undefined) return () => this.goTo(target);
    if (!row) return undefined;
    const { node, expanded } = row;
    const fold = (open: boolean): void => this.state.setExpanded([node.id], open);
    return {
      Enter: () => this.activate(row),
      ' ': () => this.activate(row),
      ArrowRight: () => (expanded ? this.goTo(index + 1) : fold(true)),
      ArrowLeft: () => (expanded ? fold(false) : this.state.cursor.set(node.parent ?? node.id)),
    }[key];
  }

  private goTo(index: number): void {
    const rows = this.state.rows();
    this.state.cursor.set(rows[Math.max(0, Math.min(index, rows.length - 1))]?.node.id ?? null);
  }

  private scrollToCursor(): void {
    const scroller = this.scroller();
    const top = this.cursorIndex() * this.rowHeight();
    if (top < 0) return;
    const offset = scroller.measureScrollOffset('top');
    const wanted = Math.min(top, Math.max(offset, top + this.rowHeight() - scroller.getViewportSize()));
    // In the next frame, when the scroller has grown to hold new rows.
    if (wanted !== offset) requestAnimationFrame(() => scroller.scrollToOffset(wanted));
  }
}
