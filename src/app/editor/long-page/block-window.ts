import type { Node } from 'prosemirror-model';
import type { EditorState } from 'prosemirror-state';
import type { EditorView } from 'prosemirror-view';
import { animationFrameScheduler, auditTime, fromEvent, merge, Subject, Subscription } from 'rxjs';
import { BlockHeights, lastUpTo } from './block-heights';

/** Top-level blocks, from the first to the last. */
export type Run = readonly [first: number, last: number];

/** A page with no more blocks than this is laid out whole. */
const LONG = 500;
/** In screens: how far a run reaches to either side of its middle, and how near its end may come. */
const REACH = 2.2;
const NEAREST = 1.1;
/** Asking for the real width before blocks are hidden would lay them all out. */
const USUAL_WIDTH = 700;

/**
 * Lays out only part of a long page: the blocks around the screen, around each end of the selection, and the first
 * and the last. The browser's work for each key otherwise grows with the page.
 *
 * The others stay in the DOM, hidden, and a margin stands in for them.
 */
export class BlockWindow {
  private static readonly all = new WeakMap<EditorView, BlockWindow>();
  private readonly heights = new BlockHeights();
  private readonly checks = new Subject<void>();
  private readonly lifetime = new Subscription();
  private elements: readonly HTMLElement[] | null = null;
  private afterGaps: readonly HTMLElement[] = [];
  private runs: readonly Run[] = [];
  private tops: readonly number[] = [];
  /** The block at about the middle of the screen. */
  private centre = 0;

  constructor(
    private readonly view: EditorView,
    private readonly scroller: HTMLElement,
  ) {
    const { dom } = view;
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

  /** The laid-out blocks around the screen. */
  get near(): Run {
    return this.runWith(this.centre) ?? [0, this.view.state.doc.childCount - 1];
  }

  /** Cursors that stand between blocks are left out. */
  private get blocks(): readonly HTMLElement[] {
    return (this.elements ??= [
      ...this.view.dom.querySelectorAll<HTMLElement>(':scope > :not(.ProseMirror-widget)'),
    ]);
  }

  /** To be called before the view draws a state. */
  prepare(state: EditorState): void {
    const { dom, state: now } = this.view;
    if (this.runs.length) {
      // Chromium takes many seconds to set a selection among thousands of hidden blocks.
      const added = state.doc.childCount - now.doc.childCount;
      const ends = endsOf(state).flatMap((index) =>
        [index, index - added].map((each) => within(now.doc, each)),
      );
      if (!ends.every((index) => this.covers(index, NEAREST))) this.place(ends);
    } else if (state.doc.childCount > LONG && dom.offsetWidth) {
      this.measure([this.near]);
      this.tops = this.heights.tops(now.doc);
      this.findCentre([this.near]);
    }
  }

  /** To be called once the view has drawn a state, and before it scrolls to the selection. */
  update(before: Node): void {
    const { doc } = this.view.state;
    const added = doc.childCount - before.childCount;
    this.elements = null;
    if (added && firstDifference(before, doc) < this.centre) this.centre += added;
    if (added || this.afterGaps.some(({ isConnected }) => !isConnected)) this.place();
  }

  /** Lays out the blocks around a position, for the caller to scroll there. */
  reveal(position: number): void {
    const { doc } = this.view.state;
    const index = within(doc, doc.resolve(position).index(0));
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
    const { dom, state } = this.view;
    this.heights.setWidth(dom.offsetWidth);
    for (const [first, last] of runs) {
      for (let index = first; index < last; index++) {
        // A peer who moves a block shifts the run by one.
        if (this.blocks[index]?.offsetHeight && this.blocks[index + 1]?.offsetHeight)
          this.heights.measured(state.doc.child(index), this.topOf(index + 1) - this.topOf(index));
      }
    }
  }

  private place(ends = endsOf(this.view.state)): void {
    const { state } = this.view;
    const last = state.doc.childCount - 1;
    this.centre = within(state.doc, this.centre);
    if (last < LONG && !this.runs.length) return;
    this.tops = this.heights.tops(state.doc);
    const around = [this.centre, ...ends].map((index) => this.around(index, REACH));
    this.runs = last < LONG ? [] : joined([[0, 0], ...around, [last, last]]);
    unobserved(this.view, () => this.hideOthers());
  }

  private hideOthers(): void {
    const { runs, tops, blocks } = this;
    for (const block of this.afterGaps) block.removeAttribute('data-after-gap');
    blocks.forEach((block, index) =>
      block.toggleAttribute('data-away', runs.length > 0 && !this.runWith(index)),
    );
    this.afterGaps = runs.slice(1).map(([first], index) => {
      const block = blocks[first] as HTMLElement;
      const gap = (tops[first] ?? 0) - (tops[(runs[index]?.[1] ?? 0) + 1] ?? 0);
      block.toggleAttribute('data-after-gap', true);
      block.style.setProperty('--gap', `${Math.round(gap)}px`);
      return block;
    });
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

  private blockAtHeight(height: number): number {
    return lastUpTo(height, (index) => this.tops[index] ?? 0, 0, this.tops.length - 2);
  }

  private topOf(index: number): number {
    return this.blocks[index]?.getBoundingClientRect().top ?? 0;
  }
}

/**
 * ProseMirror takes any change to its elements for typing. Its way to make one, a decoration, costs time for each
 * block at each key, and hiding by `:nth-child` makes the browser restyle every block.
 */
function unobserved(view: EditorView, change: () => void): void {
  const { domObserver } = view as EditorView & { domObserver: Record<'stop' | 'start', () => void> };
  domObserver.stop();
  change();
  domObserver.start();
}

function within(doc: Node, index: number): number {
  return Math.max(0, Math.min(doc.childCount - 1, index));
}

function endsOf({ doc, selection: { $anchor, $head } }: EditorState): number[] {
  return [$anchor, $head].map((end) => within(doc, end.index(0)));
}

function firstDifference(before: Node, after: Node): number {
  const index = before.children.findIndex((block, at) => block !== after.children[at]);
  return index < 0 ? before.childCount : index;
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
