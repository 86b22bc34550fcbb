import { computed, signal } from '@angular/core';
import { equalityDeep } from 'lib0/function';
import { BehaviorSubject, Subject, Subscription } from 'rxjs';
import { PLAIN_BOX, rectOfBox, textNameOf, type Box } from '../../core/canvas/box';
import { around, grown, holds, rectOf, type Point, type Rect, type Shift } from '../../core/canvas/geometry';
import { Sheet } from '../../core/canvas/sheet';
import { newItemId, type SheetEdit } from '../../core/canvas/sheet-edits';
import type { Ink, Stroke } from '../../core/canvas/stroke';
import { touches } from '../../core/canvas/touching';
import type { SheetAction } from '../../core/notebook/actions';
import type { OpenDocument } from '../../core/notebook/open-document';
import { loadSheetEdits } from '../../core/notebook/sheet-handler';
import type { EditorContext } from '../../editor/context/context';
import { Camera } from './camera';
import type { DrawingChoices } from './drawing-choices';

const LINE_HEIGHT = 26;
const LETTER_WIDTH = 8;
/** On the screen. */
const REACH = 6;

/** One person's state on an open canvas: the view, the selection, and what is under way. None of it is in the page. */
export class Board {
  readonly sheet: Sheet;
  readonly camera: Camera;
  readonly lifetime = new Subscription();
  readonly boxStarted$ = new Subject<void>();
  readonly editable = signal(false);
  readonly selection = signal<ReadonlySet<string>>(new Set());
  /** The box that has the caret. It is shown even while it is empty. */
  readonly editing = signal<Box | null>(null);
  /** What a drag would do to the selection if it ended now. */
  readonly preview = signal<{ shift?: Shift; size?: { width: number; height: number } } | null>(null);
  /** Dashed lines: a marquee, a lasso, the guides of a snap. */
  readonly guides = signal<readonly (readonly Point[])[]>([]);
  /** These two change with each move of the pen. As signals they would cost a change detection, and a frame's delay. */
  readonly liveInk$ = new BehaviorSubject<Ink | null>(null);
  readonly pointer$ = new BehaviorSubject<Point | null>(null);
  /** The heights that boxes were last drawn with. */
  private readonly heights = new Map<string, number>();
  private readonly revision = signal(0);
  private readonly stored = signal<readonly Box[]>([], { equal: equalityDeep });

  readonly paper = computed(() => (this.revision(), this.sheet.paper));
  readonly isEmpty = computed(() => (this.revision(), !this.sheet.strokes.size && !this.boxes().length));
  readonly boxes = computed(() => {
    const [stored, editing] = [this.stored(), this.editing()];
    return editing && !stored.some(({ id }) => id === editing.id) ? [...stored, editing] : stored;
  });
  readonly selectedStrokes = computed(
    () => (this.revision(), [...this.selection()].flatMap((id) => this.sheet.strokes.get(id) ?? [])),
  );
  readonly selectedBoxes = computed(() => this.boxes().filter(({ id }) => this.selection().has(id)));
  readonly selectionRect = computed(() =>
    around([...this.selectedStrokes(), ...this.selectedBoxes().map((box) => this.rectOf(box))]),
  );

  constructor(
    readonly page: OpenDocument,
    readonly context: EditorContext,
    readonly choices: DrawingChoices,
  ) {
    const { bus, views } = context.workspace;
    loadSheetEdits().catch((error) => bus.report(error));
    this.sheet = Sheet.of(page.doc);
    this.camera = new Camera(views.ofCanvas(page.key).camera);
    this.stored.set(this.sheet.boxes);
    this.lifetime.add(this.sheet.inkChanges$.subscribe(() => this.touch()));
    this.lifetime.add(
      this.sheet.otherChanges$.subscribe(() => (this.stored.set(this.sheet.boxes), this.touch())),
    );
    // A new box is stored with its first letter, so a click that comes to nothing leaves nothing.
    this.lifetime.add(
      bus.on('text.edit').subscribe(({ text }) => {
        const box = this.editing();
        const isNew = box && text === textNameOf(box.id) && !page.doc.getMap('boxes').has(box.id);
        if (isNew) this.edit([{ do: 'add box', id: box.id, box, tokens: [] }], 'never');
      }),
    );
  }

  edit(edits: readonly SheetEdit[], undo?: SheetAction['undo']): void {
    if (edits.length && this.editable())
      this.context.workspace.bus.dispatch({ type: 'sheet.edit', document: this.page.key, edits, undo });
  }

  select(ids: Iterable<string>): void {
    this.selection.set(new Set(ids));
  }

  startBox(at: Point): void {
    if (!this.editable()) return;
    const room = (this.camera.size().width - 40) / this.camera.zoom;
    const width = Math.max(
      120,
      Math.min(PLAIN_BOX.width, room, Math.max(220, this.camera.visible.maxX - at.x)),
    );
    this.select([]);
    this.editing.set({
      ...PLAIN_BOX,
      id: newItemId(),
      order: Infinity,
      x: Math.round(at.x - 10),
      y: Math.round(at.y - 19),
      width,
    });
    this.boxStarted$.next();
  }

  measured(id: string, height: number): void {
    if (this.heights.get(id) === height) return;
    this.heights.set(id, height);
    this.touch();
  }

  /** For a box that has not been drawn yet, the height is a guess from the length of its text. */
  rectOf(box: Box): Rect {
    if (box.pdf) return rectOfBox(box);
    const guess = (): number =>
      LINE_HEIGHT *
      (1 + Math.ceil((this.page.doc.getText(textNameOf(box.id)).length * LETTER_WIDTH) / box.width));
    return rectOfBox(box, Math.max(box.height, this.heights.get(box.id) ?? guess()));
  }

  /** The topmost thing at a point. */
  itemAt(point: Point): Stroke | Box | undefined {
    const reach = REACH / this.camera.zoom;
    const stroke = this.sheet
      .strokesIn(grown(rectOf(point), reach))
      .findLast((each) => touches(each, point, point, reach));
    return stroke ?? this.boxes().findLast((box) => holds(this.rectOf(box), rectOf(point)));
  }

  /** Brings the box that holds a text into view. */
  revealText(text: string | undefined, select = false): void {
    const box = this.boxes().find(({ id }) => textNameOf(id) === text);
    if (box && !holds(this.camera.visible, this.rectOf(box))) this.camera.fit(this.rectOf(box));
    if (box && select) this.select([box.id]);
  }

  everything(): Rect | null {
    return around([...this.sheet.strokes.values(), ...this.boxes().map((box) => this.rectOf(box))]);
  }

  private touch(): void {
    this.revision.update((count) => count + 1);
  }
}
