import { signal, untracked, type Signal, type WritableSignal } from '@angular/core';
import { Subject } from 'rxjs';
import {
  centreOf,
  followedBy,
  heightOf,
  inverse,
  scalingAbout,
  shifted,
  shiftedRect,
  widthOf,
  type Point,
  type Rect,
  type Shift,
} from '../../core/canvas/geometry';

const [LEAST_ZOOM, MOST_ZOOM] = [0.02, 16];
const MARGIN = 40;

/** Which part of the sheet is in view. Screen points count from the corner of the canvas. */
export class Camera {
  /** A template or an effect that reads this costs a change detection in each frame of a pan. Use `moves$`. */
  readonly shift: Signal<Shift>;
  readonly moves$ = new Subject<void>();
  readonly size = signal({ width: 0, height: 0 });
  private readonly current: WritableSignal<Shift>;
  /** Not computed from `shift`, which would wake its readers in each frame of a pan. */
  private readonly scale: WritableSignal<number>;

  constructor(initial: Shift) {
    this.shift = this.current = signal(initial);
    this.scale = signal(initial.scale);
  }

  get zoom(): number {
    return this.scale();
  }

  get screen(): Rect {
    return { minX: 0, minY: 0, maxX: this.size().width, maxY: this.size().height };
  }

  get visible(): Rect {
    return shiftedRect(this.screen, inverse(this.shift()));
  }

  toSheet(point: Point): Point {
    return shifted(point, inverse(this.shift()));
  }

  pan(x: number, y: number): void {
    this.set(followedBy(untracked(this.shift), { x, y, scale: 1 }));
  }

  zoomTo(zoom: number, about: Point = centreOf(this.screen)): void {
    const shift = untracked(this.shift);
    this.set(followedBy(shift, scalingAbout(about, clamped(zoom) / shift.scale)));
  }

  fit(rect: Rect, margin = MARGIN, closest = 1): void {
    const { width, height } = this.size();
    const scale = clamped(
      Math.min(closest, (width - 2 * margin) / widthOf(rect), (height - 2 * margin) / heightOf(rect)) || 1,
    );
    const { x, y } = centreOf(rect);
    this.set({ x: width / 2 - x * scale, y: height / 2 - y * scale, scale });
  }

  /** Pans as little as it can to bring a rectangle of the screen into view. */
  reveal({ minX, minY, maxX, maxY }: Rect): void {
    const { width, height } = this.size();
    const needed = (low: number, high: number, room: number): number =>
      Math.max(MARGIN / 2 - low, Math.min(0, room - MARGIN / 2 - high));
    const [x, y] = [needed(minX, maxX, width), needed(minY, maxY, height)];
    if (x || y) this.pan(x, y);
  }

  private set(shift: Shift): void {
    this.current.set(shift);
    this.scale.set(shift.scale);
    this.moves$.next();
  }
}

function clamped(zoom: number): number {
  return Math.max(LEAST_ZOOM, Math.min(MOST_ZOOM, zoom));
}
