import type { Cursor, Run, Spot } from './cursor';
import { inLane, type Lane } from './lanes';
import { forgetOrder, MOVE, pointerFor } from './order';
import { lastTurn } from './switches';
import { startSpan, switchOff } from './write-marks';

/** All are offsets in the text before the move. */
export interface Move {
  readonly from: number;
  readonly length: number;
  readonly to: number;
}

/** `start` is at the start of the text. */
export function writeMove(start: Cursor, { from, length, to }: Move): void {
  const [source, target, runs] = [start.copy(), start.copy(), [] as Run[]];
  target.pass(to);
  source.pass(from);
  for (let [left, run] = [length, source.run(length)]; run.length; run = source.run((left -= run.length))) {
    runs.push(run);
    source.pass(run.length);
  }
  let pointer = target.gapAhead().last;
  for (const { before, after } of runs)
    pointer = moveRun(start, before.last, after.last, pointer, to < from ? 'rising' : 'block');
}

/** Has what lies between two spots of one piece read at `pointer`, and gives the spot after that. */
export function moveRun(cursor: Cursor, from: Spot, to: Spot, pointer: Spot, lane: Lane): Spot {
  const { doc } = cursor.transaction;
  const [key] = inLane(doc, 'fence', () =>
    startSpan(cursor, from, MOVE, lastTurn(from.switches, MOVE), null),
  );
  inLane(doc, 'edge', () => cursor.put(to, switchOff(key)));
  forgetOrder(cursor.text);
  return inLane(doc, lane, () => cursor.put(pointer, switchOff(pointerFor(key))));
}
