import { textNameOf } from '../core/canvas/box';
import { centreOf, type Point } from '../core/canvas/geometry';
import { documentIn } from '../core/notebook/page-content';
import { contentOf } from '../editor/clipboard/clipboard';
import { chooseFiles } from '../widgets/dom';
import { addContent } from './add-content';
import type { Board } from './board/board';
import { addClipping, CLIPPING_TYPE, clippingOf, type Clipping } from './clipping';

/** For the Paste in the menu, which cannot read the system's clipboard. */
let lastCopied: Clipping | null = null;

/** What the keys, the toolbar and the menus can do on a canvas. */
export class BoardCommands {
  constructor(private readonly board: Board) {}

  get canPaste(): boolean {
    return !!lastCopied;
  }

  private get ids(): string[] {
    return [...this.board.selection()];
  }

  /** Where new content goes when no pointer says. */
  private get spot(): Point {
    const { minX, minY, maxX, maxY } = this.board.camera.visible;
    return { x: Math.round(minX + (maxX - minX) / 10), y: Math.round(minY + (maxY - minY) / 10) };
  }

  history(type: 'page.undo' | 'page.redo'): void {
    if (this.board.editable())
      this.board.context.workspace.bus.dispatch({ type, document: this.board.page.key });
  }

  selectAll(): void {
    this.board.select([...this.board.sheet.strokes.keys(), ...this.board.boxes().map(({ id }) => id)]);
  }

  remove(): void {
    this.board.edit([{ do: 'remove', ids: this.ids }]);
    this.board.select([]);
  }

  duplicate(): void {
    const clipping = clippingOf(this.board);
    if (clipping) addClipping(this.board, clipping);
  }

  stack(onTop: boolean): void {
    const ids = this.board.selectedBoxes().map(({ id }) => id);
    this.board.edit([{ do: 'stack', ids: onTop ? ids : ids.reverse(), onTop }]);
  }

  recolour(colour: string): void {
    this.board.edit([{ do: 'recolour', ids: this.ids, colour }]);
  }

  /** Moves the selection, or with none the view. */
  nudge(x: number, y: number, far: boolean, again: boolean): void {
    const step = far ? 10 : 1;
    if (!this.ids.length) return this.board.camera.pan(-x * (far ? 300 : 60), -y * (far ? 300 : 60));
    this.board.edit(
      [{ do: 'shift', ids: this.ids, shift: { x: x * step, y: y * step, scale: 1 } }],
      again ? 'with the last' : 'step',
    );
  }

  /** Scales the selection from its corner, for those who do not drag. */
  grow(scale: number): void {
    const rect = this.board.selectionRect();
    if (rect)
      this.board.edit([
        {
          do: 'shift',
          ids: this.ids,
          shift: { x: rect.minX * (1 - scale), y: rect.minY * (1 - scale), scale },
        },
      ]);
  }

  zoomToFit(): void {
    const rect = this.board.selectionRect() ?? this.board.everything();
    if (rect) this.board.camera.fit(rect);
  }

  /** Goes into the selected box, or starts one. */
  write(): void {
    const box = this.board.selectedBoxes().find(({ pdf }) => !pdf);
    if (box) this.board.editing.set(box);
    else this.board.startBox({ x: this.spot.x, y: centreOf(this.board.camera.visible).y });
  }

  copy(data?: DataTransfer | null): void {
    const { board } = this;
    lastCopied = clippingOf(board) ?? lastCopied;
    const texts = board
      .selectedBoxes()
      .filter(({ pdf }) => !pdf)
      .map(({ id }) => documentIn(board.page.doc, textNameOf(id)));
    data?.setData(CLIPPING_TYPE, JSON.stringify(lastCopied));
    data?.setData('text/plain', texts.map((doc) => doc.textBetween(0, doc.content.size, '\n')).join('\n\n'));
  }

  paste(data?: DataTransfer | null, at = this.board.pointer$.value): void {
    const json = data?.getData(CLIPPING_TYPE);
    const clipping = data ? (JSON.parse(json || 'null') as Clipping | null) : lastCopied;
    if (!this.board.editable()) return;
    if (clipping) addClipping(this.board, clipping, at);
    else if (data) addContent(this.board, contentOf(data, false), at ?? this.spot);
  }

  async addFiles(): Promise<void> {
    const files = await chooseFiles();
    if (files.length) addContent(this.board, { files }, this.spot);
  }

  export(format: 'png' | 'svg' | 'pdf', title: string): void {
    const { workspace } = this.board.context;
    import('./export/export-sheet')
      .then(({ exportSheet }) => exportSheet(this.board, format, title))
      .catch((error) => workspace.bus.report(error));
  }
}
