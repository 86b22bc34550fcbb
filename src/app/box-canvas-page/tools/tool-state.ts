import { distance } from '../../core/canvas/geometry';
import type { InkPoint } from '../../core/canvas/stroke';
import type { Board } from '../board/board';

/** Where the pointer is on the sheet, and what is held with it. */
export interface Touch extends InkPoint {
  readonly shift: boolean;
  readonly alt: boolean;
}

/**
 * A tool is idle until a pointer goes down, and then in one of these states until it goes up. Making a state
 * enters it. `move` may give the next state; `finish` or `cancel` leaves the last one.
 */
export interface ToolState {
  /** `trail` ends with `to`, and has the samples that the browser coalesced. */
  move(to: Touch, trail: readonly Touch[]): ToolState | void;
  /** Keeps the result. A pointer that the system takes away ends this way too. */
  finish(): void;
  /** Drops the result: Escape, or a finger that turns out to be a palm or half of a pinch. */
  cancel(): void;
}

/** On the screen. */
const SLOP = 4;

/** Down, and not yet known to be a click or a drag. */
export function pressing(board: Board, start: Touch, click: () => void, drag: () => ToolState): ToolState {
  return {
    move(to, trail) {
      if (distance(start, to) * board.camera.zoom < SLOP) return;
      const next = drag();
      return next.move(to, trail) ?? next;
    },
    finish: click,
    cancel: () => undefined,
  };
}
