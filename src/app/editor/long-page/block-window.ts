import type { Node } from 'prosemirror-model';
import type { EditorState } from 'prosemirror-state';
import type { EditorView } from 'prosemirror-view';
import { animationFrameScheduler, auditTime, fromEvent, merge, Subject, Subscription } from 'rxjs';
import { foldsOf } from '../folding/folds';
import { BlockHeights, lastUpTo } from './block-heights';
import { LeftOut, type Run } from './left-out';
import { Units } from './units';

/** A page with no more blocks than this is laid out whole. */
const LONG = 500;
/** In screens: how far a run reaches to either side of its middle, and how near its end may come. */
const REACH = 1.6;
const NEAREST = 1.1;
/** Asking for the real width before blocks are hidden would lay them all out. */
const USUAL_WIDTH = 700;

/**
 * Lays out only part of a long page: the blocks around the screen, around each end of the selection, and the first
 * and the last. The browser's work for each key otherwise grows with the page. Here a block is one of the `Units`.
 */
export class BlockWindow {
  private static readonly all = new WeakMap<EditorView, BlockWindow>();
  private readonly heights = new BlockHeights();
  private readonly checks = new Subject<void>();
  private readonly lifetime = new Subscription();
  private elements: readonly HTMLElement[] | null = null;
  private readonly leftOut: LeftOut;
  private runs: readonly Run[] = [];
  private tops: readonly number[] = [];
  /** The block at about the middle of the screen. */
  private centre = 0;

  constructor(
    private readonly view: EditorView,
    private readonly scroller: HTMLElement,
  ) {
    const { dom } = view;
    this.leftOut = new LeftOut(view);
    BlockWindow.all.set(view, this);
    const sizes = new ResizeObserver(() => this.checks.next());
    [dom, scroller].forEach((element) => sizes.observe(element));
    this.lifetime.add(() => sizes.disconnect());
    this.lifetime.add(
      merge(this.checks, fromEvent(scroller, 'scroll', { passive: true }))
        .pipe(auditTime(0, animationFrameScheduler))
        .subscribe(() => this.followScreen()),
    );
    this.heights.setWidth(Math.min(innerWidth, USUAL_WIDTH));
    this.place();
  }

  static of(view: EditorView): BlockWindow | undefined {
    return BlockWindow.all.get(view);
  }

  get isPartial(): boolean {
    return this.runs.length > 0;
  }

  /** The positions between which blocks are laid out around the screen. */
  get near(): { from: number; to: number } {
    const [first, last] = this.runWith(this.centre) ?? this.whole;
    return { from: this.units.positionOf(first), to: this.units.positionOf(last + 1) };
  }

  private get units(): Units {
    return Units.of(this.view.state.doc);
  }

  private get whole(): Run {
    return [0, this.units.count - 1];
  }

  private get blocks(): readonly HTMLElement[] {
    return (this.elements ??= this.units.elementsIn(this.view.dom));
  }

  /** To be called before the view draws a state. */
  prepare(state: EditorState): void {
    const { count } = Units.of(state.doc);
    if (this.runs.length) {
      // Chromium takes many seconds to set a selection among thousands of hidden blocks.
      const added = count - this.units.count;
      const ends = endsOf(state).flatMap((index) =>
        [index, index - added].map((each) => this.units.within(each)),
      );
      if (!ends.every((index) => this.covers(index, NEAREST))) this.place(ends);
    } else if (count > LONG && this.view.dom.offsetWidth) {
      this.measure([this.whole]);
      this.tops = this.heights.tops(this.view.state);
      this.findCentre([this.whole]);
    }
  }

  /** To be called once the view has drawn a state, and before it scrolls to the selection. */
  update(earlier: EditorState): void {
    const [before, { units }] = [Units.of(earlier.doc), this];
    const added = units.count - before.count;
    this.elements = null;
    if (added && firstDifference(before.nodes, units.nodes) < this.centre) this.centre += added;
    const refolded = foldsOf(earlier).length !== foldsOf(this.view.state).length;
    if (added || refolded || this.leftOut.isBroken) this.place();
  }

  /** Lays out the blocks around a position, for the caller to scroll there. */
  reveal(position: number): void {
    const index = this.units.at(this.view.state.doc.resolve(position));
    if (this.covers(index, NEAREST)) return;
    this.centre = index;
    this.place();
  }

  destroy(): void {
    this.lifetime.unsubscribe();
  }

  private followScreen(): void {
    const { view, scroller } = this;
    if (!this.runs.length || !view.dom.offsetWidth) return;
    const before = this.findCentre(this.runs) ? this.topOf(this.centre) : null;
    if (this.covers(this.centre, NEAREST)) return;
    this.measure(this.runs);
    this.place();
    // Blocks above may be taller than was guessed, and not every browser keeps the text still by itself.
    const moved = before === null ? 0 : this.topOf(this.centre) - before;
    if (Math.abs(moved) >= 1) scroller.scrollTop += moved;
    this.checks.next();
  }

  /** False if the screen has jumped to where nothing is laid out. */
  private findCentre(runs: readonly Run[]): boolean {
    const middle = this.scroller.getBoundingClientRect().top + this.scroller.clientHeight / 2;
    const run = runs.find(([first, last]) => this.topOf(first) <= middle && middle <= this.topOf(last));
    this.centre = run
      ? lastUpTo(middle, (index) => this.topOf(index), ...run)
      : this.blockAtHeight(middle - this.view.dom.getBoundingClientRect().top);
    return !!run;
  }

  private measure(runs: readonly Run[]): void {
    const { nodes } = this.units;
    this.heights.setWidth(this.view.dom.offsetWidth);
    for (const [first, last] of runs) {
      for (let index = first; index < last; index++) {
        // A peer who moves a block shifts the run by one.
        if (this.blocks[index]?.offsetHeight && this.blocks[index + 1]?.offsetHeight)
          this.heights.measured(nodes[index] as Node, this.topOf(index + 1) - this.topOf(index));
      }
    }
  }

  private place(ends = endsOf(this.view.state)): void {
    const { state } = this.view;
    const [, last] = this.whole;
    this.centre = this.units.within(this.centre);
    if (last < LONG && !this.runs.length) return;
    this.tops = this.heights.tops(state);
    const around = [this.centre, ...ends].map((index) => this.around(index, REACH));
    // A table's first row holds its columns' widths.
    const firsts = this.units.splits
      .filter(({ first }) => this.tops[first] !== this.tops[first + 1])
      .map(({ first }): Run => [first, first]);
    this.runs =
      last < LONG ? [] : joined([[0, 0], ...firsts, ...around, [this.blockAtHeight(Infinity), last]]);
    this.leftOut.allBut(this.runs, this.blocks, this.tops);
  }

  private around(index: number, screens: number): Run {
    const [top = 0, bottom = 0] = this.tops.slice(index, index + 2);
    const reach = screens * Math.max(innerHeight, 400);
    return [this.blockAtHeight(top - reach), this.blockAtHeight(bottom + reach)];
  }

  private covers(index: number, screens: number): boolean {
    if (!this.runs.length) return true;
    const [first, last] = this.around(index, screens);
    return (this.runWith(first)?.[1] ?? -1) >= last;
  }

  private runWith(index: number): Run | undefined {
    return this.runs.find(([first, last]) => first <= index && index <= last);
  }

  /** Never a folded one, which has no height. */
  private blockAtHeight(height: number): number {
    return lastUpTo(
      Math.min(height, (this.tops.at(-1) ?? 0) - 1),
      (index) => this.tops[index] ?? 0,
      0,
      this.tops.length - 2,
    );
  }

  private topOf(index: number): number {
    const isFolded = this.blocks[index]?.closest('.folded-away');
    return LeftOut.topOf(this.blocks[isFolded ? this.blockAtHeight(this.tops[index] ?? 0) : index]);
  }
}

function endsOf({ doc, selection: { $anchor, $head } }: EditorState): number[] {
  return [$anchor, $head].map((end) => Units.of(doc).at(end));
}

function firstDifference(before: readonly Node[], after: readonly Node[]): number {
  const index = before.findIndex((block, at) => block !== after[at]);
  return index < 0 ? before.length : index;
}

function joined(runs: Run[]): Run[] {
  const result: [number, number][] = [];
  for (const [first, last] of runs.sort((a, b) => a[0] - b[0])) {
    const previous = result.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else result.push([first, last]);
  }
  return result;
}
