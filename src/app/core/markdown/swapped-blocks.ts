import type { Match } from './text-mapping';

const lengthOf = (blocks: readonly string[]): number => blocks.reduce((sum, { length }) => sum + length, 0);

/**
 * If two neighbouring runs of blocks have changed places and nothing else has changed: the matches in which the longer
 * run stays. Compared letter by letter, the two would be mixed.
 */
export function matchesOfSwap(before: readonly string[], after: readonly string[]): Match[] | null {
  if (before.length !== after.length || lengthOf(before) !== lengthOf(after)) return null;
  const differs = (block: string, index: number): boolean => block !== after[index];
  const [from, to] = [before.findIndex(differs), before.findLastIndex(differs) + 1];
  const [old, now] = [before.slice(from, to), after.slice(from, to)];
  const cut = old.findIndex((_, shift) =>
    now.every((block, index) => block === old[(index + shift) % old.length]),
  );
  if (from < 0 || cut < 0) return null;
  const [start, first, second] = [
    lengthOf(before.slice(0, from)),
    lengthOf(old.slice(0, cut)),
    lengthOf(old.slice(cut)),
  ];
  const end = start + first + second;
  return [
    { before: 0, after: 0, length: start },
    first > second
      ? { before: start, after: start + second, length: first }
      : { before: start + first, after: start, length: second },
    { before: end, after: end, length: lengthOf(before) - end },
  ].filter(({ length }) => length);
}
