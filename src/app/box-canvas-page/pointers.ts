import { fromEvent, merge } from 'rxjs';
import { centreOf, distance, rectOf, type Point } from '../core/canvas/geometry';
import type { Board } from './board/board';
import { isOnSelection } from './tools/selecting';
import { inkAt, startTool } from './tools/start-tool';
import type { ToolState, Touch } from './tools/tool-state';

/** A touch this soon after the pen, or this large, is the hand that holds it. */
const PALM_MS = 400;
const PALM_PIXELS = 60;
/** A second finger this soon after the first makes a pinch of both. */
const PINCH_MS = 300;
const TAP_PIXELS = 8;

/** Decides what each pointer does: use the tool, move the sheet, go to a box's text, or nothing. */
export class Pointers {
  /** Set while the space bar is held. */
  handHeld = false;
  private active: { id: number; finger: boolean; since: number; at: Point; state: ToolState } | null = null;
  /** Those that pan and pinch, with where on the screen they were last. */
  private readonly movers = new Map<number, Point>();
  private tap: Point | null = null;
  private penAt = -Infinity;

  constructor(
    private readonly surface: HTMLElement,
    private readonly board: Board,
  ) {
    const on = <E extends Event>(target: EventTarget, type: string, listener: (event: E) => void): void =>
      board.lifetime.add(fromEvent<E>(target, type, { passive: false }).subscribe(listener));
    on<PointerEvent>(surface, 'pointerdown', (event) => this.down(event));
    on<PointerEvent>(window, 'pointermove', (event) => this.move(event));
    on<PointerEvent>(window, 'pointerup', (event) => this.up(event));
    on<PointerEvent>(window, 'pointercancel', (event) => this.up(event));
    on<WheelEvent>(surface, 'wheel', (event) => this.wheel(event));
    on(surface, 'pointerleave', () => board.pointer$.next(null));
    // It would take the focus from a box that the same tap has just made.
    on(surface, 'mousedown', (event) => isInText(event) || event.preventDefault());
    on(surface, 'contextmenu', (event) => isInText(event) || event.preventDefault());
    on<MouseEvent>(surface, 'dblclick', (event) => {
      const point = this.touchOf(event);
      if (board.choices.tool() === 'select' && !isInText(event) && !board.itemAt(point))
        board.startBox(point);
    });
    board.lifetime.add(
      merge(fromEvent(window, 'pagehide'), fromEvent(window, 'blur')).subscribe(() => this.end('finish')),
    );
    board.lifetime.add(() => this.end('finish'));
  }

  /** False if nothing was under way. */
  end(how: 'finish' | 'cancel'): boolean {
    const { active } = this;
    this.active = null;
    active?.state[how]();
    return !!active;
  }

  touchOf(event: MouseEvent): Touch {
    const { pointerType, pressure } = event as PointerEvent;
    const point = this.board.camera.toSheet(this.onScreen(event));
    return {
      ...point,
      pressure: pointerType === 'pen' ? pressure : 0.5,
      shift: event.shiftKey,
      alt: event.altKey,
    };
  }

  private onScreen({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.surface.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  private down(event: PointerEvent): void {
    const { board } = this;
    const finger = event.pointerType === 'touch';
    const tool = board.choices.tool();
    if ((event.target as Element).closest('button, [popover]') || this.isPalm(event)) return;
    if (event.pointerType === 'pen') {
      this.sawPen(event);
      // Whatever was touching the screen is the hand.
      this.movers.clear();
    }
    if (event.button === 2 && event.pointerType === 'mouse') return;
    const second = finger && this.active?.finger ? this.active : null;
    if (second) {
      this.movers.set(second.id, second.at);
      this.end(event.timeStamp - second.since < PINCH_MS ? 'cancel' : 'finish');
    }
    const touch = this.touchOf(event);
    const holding =
      !!(event.target as Element).closest('[data-handle], [data-grab]') || isOnSelection(board, touch);
    const onlyMoves = board.choices.penSeen() || tool === 'text' || !board.editable() || isInText(event);
    if (this.handHeld || event.button === 1 || (finger && (this.movers.size || (onlyMoves && !holding)))) {
      this.tap = finger && !this.movers.size && !isInText(event) ? this.onScreen(event) : null;
      this.movers.set(event.pointerId, this.onScreen(event));
      return;
    }
    if (this.active || (isInText(event) && !(tool === 'select' && inkAt(board, touch)))) return;
    event.preventDefault();
    this.surface.focus({ preventScroll: true });
    getSelection()?.removeAllRanges();
    this.active = {
      id: event.pointerId,
      finger,
      since: event.timeStamp,
      at: this.onScreen(event),
      state: startTool(board, touch, event),
    };
  }

  private sawPen({ timeStamp }: PointerEvent): void {
    this.penAt = timeStamp;
    this.board.choices.penSeen.set(true);
    if (this.active?.finger) this.end('cancel');
  }

  private isPalm({ pointerType, timeStamp, width, height }: PointerEvent): boolean {
    if (pointerType !== 'touch' || !this.board.choices.penSeen()) return false;
    return (
      this.active?.finger === false ||
      timeStamp - this.penAt < PALM_MS ||
      Math.max(width, height) > PALM_PIXELS
    );
  }

  private move(event: PointerEvent): void {
    const { board, active } = this;
    if (event.pointerType === 'pen') this.sawPen(event);
    if (this.movers.has(event.pointerId)) return this.moveSheet(event);
    const own = active?.id === event.pointerId;
    if (!own && !this.surface.contains(event.target as Node)) return;
    const to = this.touchOf(event);
    if (own || event.pointerType !== 'touch') board.pointer$.next(to);
    if (!own) return;
    const samples = event.getCoalescedEvents?.() ?? [];
    active.at = this.onScreen(event);
    active.state =
      active.state.move(to, samples.length ? samples.map((sample) => this.touchOf(sample)) : [to]) ??
      active.state;
  }

  private up(event: PointerEvent): void {
    const { board, tap } = this;
    if (this.active?.id === event.pointerId) this.end('finish');
    if (!this.movers.delete(event.pointerId) || !tap || event.type === 'pointercancel') return;
    this.surface.focus({ preventScroll: true });
    if (board.choices.tool() === 'text' && !board.selection().size) board.startBox(this.touchOf(event));
    else board.select([]);
  }

  private moveSheet(event: PointerEvent): void {
    const { camera } = this.board;
    const now = this.onScreen(event);
    if (this.tap && distance(this.tap, now) < TAP_PIXELS) return;
    this.tap = null;
    const pair = (): [Point, Point] => {
      const [a = now, b = a] = this.movers.values();
      return [a, b];
    };
    const before = pair();
    this.movers.set(event.pointerId, now);
    const [from, to] = [centreOf(rectOf(...before)), centreOf(rectOf(...pair()))];
    camera.pan(to.x - from.x, to.y - from.y);
    if (distance(...before)) camera.zoomTo((camera.zoom * distance(...pair())) / distance(...before), to);
  }

  /** A trackpad's pinch comes as a wheel with Ctrl. */
  private wheel(event: WheelEvent): void {
    if ((event.target as Element).closest('[popover]')) return;
    event.preventDefault();
    const { camera } = this.board;
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20;
    const [x, y] = [event.deltaX * unit, event.deltaY * unit];
    if (event.ctrlKey || event.metaKey)
      camera.zoomTo(camera.zoom * Math.exp(-Math.max(-25, Math.min(25, y)) / 100), this.onScreen(event));
    else if (event.shiftKey && !x) camera.pan(-y, 0);
    else camera.pan(-x, -y);
  }
}

function isInText({ target }: Event): boolean {
  return !!(target as Element).closest('tl-rich-text');
}
