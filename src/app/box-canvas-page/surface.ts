import {
  afterNextRender,
  ApplicationRef,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  ElementRef,
  inject,
  input,
  signal,
  untracked,
  viewChild,
  viewChildren,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { equalFlat } from 'lib0/array';
import { merge } from 'rxjs';
import type { Box, Layout } from '../core/canvas/box';
import {
  followedBy,
  grown,
  heightOf,
  NO_SHIFT,
  overlap,
  rectOf,
  shiftedRect,
  widthOf,
} from '../core/canvas/geometry';
import { paintOf } from '../core/canvas/palette';
import { Workspace } from '../core/workspace';
import { Viewport } from '../widgets/viewport';
import type { Board } from './board/board';
import type { BoardCommands } from './board-commands';
import { actionFor } from './board-keys';
import { TextBox } from './boxes/text-box';
import { InkLayer } from './ink/ink-layer';
import { LiveLayer } from './ink/live-layer';
import { PdfPage } from './pdf/pdf-page';
import { Pointers } from './pointers';
import { PAPER_STEP } from './tools/snapping';

/** An editor takes a few milliseconds to make, so boxes that come into view together arrive over several frames. */
const NEW_BOXES_A_FRAME = 2;
/** On the screen. */
const LOOK_AHEAD = 150;

/** The sheet itself: paper, boxes, ink and the selection's frame, from the bottom up. */
@Component({
  selector: 'tl-surface',
  imports: [PdfPage, TextBox],
  templateUrl: './surface.html',
  styleUrl: './surface.scss',
  host: {
    role: 'region',
    'aria-label': 'Canvas',
    tabindex: '0',
    '[attr.data-tool]': 'handHeld() ? "hand" : board().editable() ? board().choices.tool() : "select"',
    '(focus)': 'board().editing.set(null)',
    '(keydown)': 'onKey($event)',
    '(window:keyup.space)': 'holdHand(false)',
    '(blur)': 'holdHand(false)',
    '(document:copy)': 'onClipboard($event)',
    '(document:cut)': 'onClipboard($event)',
    '(document:paste)': 'onClipboard($event)',
    '(dragover)': '$event.preventDefault()',
    '(drop)': 'onDrop($event)',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Surface {
  readonly board = input.required<Board>();
  readonly commands = input.required<BoardCommands>();
  readonly layouts = input.required<Readonly<Record<string, Layout>>>();
  readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly application = inject(ApplicationRef);
  private readonly dark = inject(Viewport).dark;
  private readonly everyone = toSignal(inject(Workspace).network.peers$, { requireSync: true });
  private readonly paper = viewChild.required<ElementRef<HTMLElement>>('paper');
  private readonly sheet = viewChild.required<ElementRef<HTMLElement>>('sheet');
  private readonly world = viewChild.required<ElementRef<HTMLElement>>('world');
  private readonly inkCanvas = viewChild.required<ElementRef<HTMLCanvasElement>>('ink');
  private readonly liveCanvas = viewChild.required<ElementRef<HTMLCanvasElement>>('live');
  private readonly textBoxes = viewChildren(TextBox);
  private readonly mountedIds = signal<string[]>([], { equal: equalFlat });
  private parts: { ink: InkLayer; live: LiveLayer; pointers: Pointers } | null = null;
  private frame = 0;
  protected readonly handHeld = signal(false);
  protected readonly size = { widthOf, heightOf };

  readonly editor = computed(
    () =>
      this.textBoxes()
        .find(({ box }) => box().id === this.board().editing()?.id)
        ?.editor() ?? null,
  );
  private readonly peers = computed(() =>
    this.everyone().filter(({ page }) => page === this.board().page.key.document),
  );

  /** In an order that never changes, because moving an element would take the focus from it. */
  protected readonly shown = computed(() => {
    const { boxes, editing, preview, selection } = this.board();
    const mounted = new Set(this.mountedIds());
    const dragged = (box: Box): Box => ({
      ...box,
      ...followedBy(box, preview()?.shift ?? NO_SHIFT),
      ...preview()?.size,
    });
    return boxes()
      .map((box, depth) => ({
        box: selection().has(box.id) ? dragged(box) : box,
        depth,
        colour: paintOf(box.colour, this.dark()),
      }))
      .filter(({ box }) => mounted.has(box.id) || box.id === editing()?.id)
      .sort((a, b) => (a.box.id < b.box.id ? -1 : 1));
  });

  protected readonly selectionFrame = computed(() => {
    const { selectionRect, selection, selectedBoxes, preview, camera } = this.board();
    const rect = selectionRect();
    const resizable = selection().size === 1 && selectedBoxes()[0]?.pdf === null;
    return (
      rect &&
      !preview()?.size && {
        ...shiftedRect(rect, followedBy(preview()?.shift ?? NO_SHIFT, camera.shift())),
        resizable,
      }
    );
  });

  constructor() {
    afterNextRender(() => this.start());
    const lifted = computed(() => !!this.board().preview()?.shift);
    effect(() => {
      const strokes = lifted() ? this.board().selectedStrokes() : [];
      this.parts?.ink.lift(strokes);
    });
    effect(() => {
      const { camera, preview, guides, boxes, paper } = this.board();
      for (const read of [camera.size, preview, guides, boxes, paper, this.peers, this.dark]) read();
      this.requestFrame();
    });
    effect((onCleanup) => {
      const editor = this.editor();
      const subscription = editor?.updates$.subscribe(
        () => editor.typedLast && untracked(() => this.revealCaret()),
      );
      onCleanup(() => subscription?.unsubscribe());
    });
  }

  protected holdHand(held: boolean): void {
    this.handHeld.set(held);
    if (this.parts) this.parts.pointers.handHeld = held;
  }

  protected onKey(event: KeyboardEvent): void {
    if (event.target !== this.host) return;
    const escape = (): void => void (this.parts?.pointers.end('cancel') || this.board().select([]));
    const action =
      event.key === ' '
        ? () => this.holdHand(true)
        : event.key === 'Escape'
          ? escape
          : actionFor(event, this.board(), this.commands());
    if (action) event.preventDefault();
    action?.();
  }

  protected onClipboard(event: ClipboardEvent): void {
    if (document.activeElement !== this.host || (event.type !== 'paste' && !this.board().selectionRect()))
      return;
    event.preventDefault();
    if (event.type === 'paste') return this.commands().paste(event.clipboardData);
    this.commands().copy(event.clipboardData);
    if (event.type === 'cut') this.commands().remove();
  }

  protected onDrop(event: DragEvent): void {
    if (event.defaultPrevented) return;
    event.preventDefault();
    this.commands().paste(event.dataTransfer, this.parts?.pointers.touchOf(event));
  }

  private start(): void {
    const board = this.board();
    const ink = new InkLayer(this.inkCanvas().nativeElement, board.sheet, board.camera);
    this.parts = {
      ink,
      live: new LiveLayer(this.liveCanvas().nativeElement, board),
      pointers: new Pointers(this.host, board),
    };
    const measure = (): void =>
      board.camera.size.set({ width: this.host.clientWidth, height: this.host.clientHeight });
    const sizes = new ResizeObserver(() => (measure(), this.revealCaret()));
    sizes.observe(this.host);
    measure();
    // At once: the next key belongs in the box, and a phone shows its keyboard only during the tap.
    board.lifetime.add(board.boxStarted$.subscribe(() => this.application.tick()));
    board.lifetime.add(
      board.sheet.inkChanges$.subscribe((change) => (ink.changed(change), this.requestFrame())),
    );
    board.lifetime.add(merge(board.camera.moves$, board.liveInk$).subscribe(() => this.requestFrame()));
    board.lifetime.add(() => (sizes.disconnect(), cancelAnimationFrame(this.frame)));
  }

  private revealCaret(): void {
    const view = this.editor()?.view;
    if (!view?.hasFocus() || view.isDestroyed) return;
    const { left, top, bottom } = view.coordsAtPos(view.state.selection.head);
    const corner = this.host.getBoundingClientRect();
    this.board().camera.reveal(
      rectOf(
        { x: left - corner.left, y: top - corner.top },
        { x: left - corner.left, y: bottom - corner.top },
      ),
    );
  }

  private requestFrame(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.placeSheet();
      this.parts?.live.draw(this.peers(), this.dark());
      if ([this.parts?.ink.draw(this.dark()), this.mountBoxes()].some(Boolean)) this.requestFrame();
    });
  }

  /** In the frame that draws the ink, and not by a binding, or the boxes would slide against it. */
  private placeSheet(): void {
    const { x, y, scale } = this.board().camera.shift();
    const whole = (length: number): string => `${Math.round(length * devicePixelRatio) / devicePixelRatio}px`;
    this.sheet().nativeElement.style.transform = `translate(${whole(x)}, ${whole(y)})`;
    this.world().nativeElement.style.transform = `scale(${scale})`;
    if (this.board().paper() === 'plain') return;
    const step = PAPER_STEP * scale * 2 ** Math.max(0, Math.ceil(Math.log2(0.5 / scale)));
    const { style } = this.paper().nativeElement;
    style.setProperty('--step', `${step}px`);
    style.transform = `translate(${Math.round(x) % step}px, ${Math.round(y) % step}px)`;
  }

  /** True while some boxes in view still wait. */
  private mountBoxes(): boolean {
    const board = this.board();
    const view = grown(board.camera.visible, LOOK_AHEAD / board.camera.zoom);
    const mounted = new Set([...this.mountedIds(), board.editing()?.id]);
    const wanted = board
      .boxes()
      .filter((box) => overlap(board.rectOf(box), view))
      .map(({ id }) => id);
    const waiting = new Set(wanted.filter((id) => !mounted.has(id)).slice(NEW_BOXES_A_FRAME));
    this.mountedIds.set(wanted.filter((id) => !waiting.has(id)));
    return waiting.size > 0;
  }
}
