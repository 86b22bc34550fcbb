import type { Node } from 'prosemirror-model';
import { ReplaceStep, type Step } from 'prosemirror-transform';
import { movesInto, type Move } from '../flat/write-move';
import { nodes } from '../model/schema';
import type { Steps } from './step-ranges';
import type { TextIndex } from './text-index';

/** Each move stays in the stored text, so past this many the rows or cells are deleted and copied. */
const MOST_MOVES = 300;

/** If a step replaces rows or cells by themselves: their new order, and the positions of their edges. */
function permutation(step: Step, doc: Node): { order: number[]; edges: number[] } | null {
  if (!(step instanceof ReplaceStep) || step.slice.size !== step.to - step.from || step.slice.openStart)
    return null;
  const [$from, parts] = [doc.resolve(step.from), step.slice.content.content];
  if (![nodes.table, nodes.table_row].includes($from.parent.type)) return null;
  const old = $from.parent.children.slice($from.index(), $from.index() + parts.length);
  const order = parts.map((part) => old.indexOf(part));
  if (order.includes(-1) || new Set(order).size < parts.length) return null;
  let edge = step.from;
  return { order, edges: [edge, ...old.map(({ nodeSize }) => (edge += nodeSize))] };
}

/** For steps that only put a table's rows or cells in another order. Moved, they take along what others do to them. */
export function reorderingMoves(index: TextIndex, { steps, docs: [doc] }: Steps): Move[] | null {
  const moves: Move[] = [];
  let end = 0;
  for (const step of steps) {
    const { order, edges: [start = 0, ...rest] = [] } = (doc && permutation(step, doc)) ?? {};
    if (!order || start < end || moves.length + order.length > MOST_MOVES) return null;
    // A merge may have left a row without its brackets.
    if (!end && index.placeAt(start).segment.leaves.some(({ kind }) => kind !== 'stored')) return null;
    end = rest.at(-1) ?? start;
    moves.push(
      ...movesInto(
        order,
        [start, ...rest].map((edge) => index.offsetOf(edge)),
        doc?.resolve(start).parent.type === nodes.table_row ? 2 : 1,
      ),
    );
  }
  return moves;
}
