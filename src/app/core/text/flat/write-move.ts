import type { Cursor, Run } from './cursor';
import { inLane } from './lanes';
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
  const { doc } = start.transaction;
  const [source, target, runs] = [start.copy(), start.copy(), [] as Run[]];
  target.pass(to);
  source.pass(from);
  for (let [left, run] = [length, source.run(length)]; run.length; run = source.run((left -= run.length))) {
    runs.push(run);
    source.pass(run.length);
  }
  let pointer = target.gapAhead().last;
  for (const { before, after } of runs) {
    const turn = lastTurn(before.last.switches, MOVE);
    const [key] = inLane(doc, 'fence', () => startSpan(start, before.last, MOVE, turn, null));
    inLane(doc, 'edge', () => start.put(after.last, switchOff(key)));
    pointer = inLane(doc, to < from ? 'rising' : 'block', () =>
      start.put(pointer, switchOff(pointerFor(key))),
    );
  }
  forgetOrder(start.text);
}
