import type { Cursor, Run, Spot } from './cursor';
import { inLane, type Lane } from './lanes';
import { forgetOrder, MOVE, movesIn, pointerFor } from './order';
import { isShown } from './splice';
import { lastTurn } from './switches';
import { startSpan, switchOff } from './write-marks';

/** All are offsets in the text before the move. */
export interface Move {
  readonly from: number;
  readonly length: number;
  readonly to: number;
  /** In how many items, tables and rows it stays. It holds over what others do to those meanwhile. */
  readonly depth?: number;
}

/** More turns than anyone moves what is around it while apart. */
const headStart = (depth: number): number => (depth ? 30 ** Math.min(depth, 6) : 0);

/** `start` is at the start of the text. */
export function writeMove(start: Cursor, { from, length, to, depth = 0 }: Move): void {
  const [source, target, runs] = [start.copy(), start.copy(), [] as Run[]];
  target.pass(to);
  source.pass(from);
  for (let [left, run] = [length, source.run(length)]; run.length; run = source.run((left -= run.length))) {
    runs.push(run);
    source.pass(run.length);
  }
  const moved = asOne(source, runs) ?? runs;
  // One turn for all, or a rival move would win some of the runs and tear the block apart.
  const turn = moved.reduce((most, run) => Math.max(most, turnOf(run)), 0) + headStart(depth);
  let pointer = target.gapAhead().last;
  for (const { before, after } of moved)
    pointer = moveRun(start, before.last, after.last, pointer, to < from ? 'rising' : 'block', turn);
}

const turnOf = ({ before }: Run): number => Math.max(0, lastTurn(before.last.switches, MOVE));

/** A row whose cells have been moved still lies together. Under one span it takes along a peer's moves within it too. */
function asOne(cursor: Cursor, runs: readonly Run[]): Run[] | null {
  const [first, last] = [runs[0], runs.at(-1)];
  if (!first || !last || first === last || turnOf(first) !== turnOf(last)) return null;
  const isOuter = ({ before }: Run): boolean =>
    movesIn(before.last.switches) === movesIn(first.before.last.switches);
  if (!isOuter(last) || !runs.every((run) => isOuter(run) || turnOf(run) > turnOf(first) + 1)) return null;
  const [ends, length] = [
    new Set(runs.map(({ after }) => after.first.left)),
    runs.reduce((sum, run) => sum + run.length, 0),
  ];
  let passed = 0;
  for (let item = cursor.after(first.before.last.left); item && passed < length; item = item.right) {
    passed += isShown(item) ? item.length : 0;
    ends.delete(item);
    if (item === last.after.first.left)
      return passed === length && !ends.size ? [{ length, before: first.before, after: last.after }] : null;
  }
  return null;
}

/** Has what lies between two spots of one piece read at `pointer`, and gives the spot after that. */
export function moveRun(
  cursor: Cursor,
  from: Spot,
  to: Spot,
  pointer: Spot,
  lane: Lane,
  turn = lastTurn(from.switches, MOVE),
): Spot {
  const { doc } = cursor.transaction;
  const [key] = inLane(doc, 'fence', () => startSpan(cursor, from, MOVE, turn, null));
  inLane(doc, 'edge', () => cursor.put(to, switchOff(key)));
  forgetOrder(cursor.text);
  return inLane(doc, lane, () => cursor.put(pointer, switchOff(pointerFor(key))));
}

/** The moves that put neighbouring stretches in an order. `edges` are their offsets, and then the end of the last. */
export function movesInto(order: readonly number[], edges: readonly number[], depth: number): Move[] {
  const lengthOf = (index: number): number => (edges[index + 1] ?? 0) - (edges[index] ?? 0);
  const waiting = [...order.keys()];
  let to = edges[0] ?? 0;
  return order.flatMap((index) => {
    const place = waiting.indexOf(index);
    const move = {
      from: waiting.slice(0, place).reduce((sum, each) => sum + lengthOf(each), to),
      length: lengthOf(index),
      to,
      depth,
    };
    waiting.splice(place, 1);
    to += move.length;
    return place ? move : [];
  });
}
