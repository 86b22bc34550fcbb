import fastDiff from 'fast-diff';
import type { Match } from './text-mapping';

/** So that no block's code is half of a surrogate pair. */
const MOST_BLOCKS = 0xd000;

const lengthOf = (blocks: readonly string[]): number => blocks.reduce((sum, { length }) => sum + length, 0);

/** If whole blocks were only added, only removed, or only reordered. Compared letter by letter, neighbours would be mixed. */
export function matchesOfBlocks(before: readonly string[], after: readonly string[]): Match[] | null {
  const counts = new Map<string, number>();
  for (const block of before) counts.set(block, (counts.get(block) ?? 0) + 1);
  for (const block of after) counts.set(block, (counts.get(block) ?? 0) - 1);
  const changes = [...counts.values()];
  if (counts.size > MOST_BLOCKS || (changes.some((each) => each > 0) && changes.some((each) => each < 0)))
    return null;
  return matchesOfSwap(before, after) ?? commonBlocks([...counts.keys()], before, after);
}

function commonBlocks(all: readonly string[], before: readonly string[], after: readonly string[]): Match[] {
  const codes = new Map(all.map((block, index) => [block, String.fromCharCode(index)]));
  const [old = '', now = ''] = [before, after].map((blocks) =>
    blocks.map((block) => codes.get(block)).join(''),
  );
  const [matches, at] = [[] as Match[], { before: 0, after: 0 }];
  for (const [kind, run] of fastDiff(old, now)) {
    const length = lengthOf(Array.from(run, (code) => all[code.charCodeAt(0)] as string));
    if (kind === fastDiff.EQUAL) matches.push({ ...at, length });
    if (kind !== fastDiff.INSERT) at.before += length;
    if (kind !== fastDiff.DELETE) at.after += length;
  }
  return matches;
}

/** If two neighbouring runs of blocks have changed places: the matches in which the longer run stays. */
function matchesOfSwap(before: readonly string[], after: readonly string[]): Match[] | null {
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
