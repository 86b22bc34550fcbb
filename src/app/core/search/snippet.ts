import { fold } from './words';

/** Text in turns: the parts at odd places are those that match. */
export type Marked = readonly string[];

const [BEFORE, LENGTH] = [40, 170];

/** Finds folded needles in folded text. A word is found only at the start of one. */
export function patternFor(words: readonly string[], phrases: readonly string[]): RegExp {
  const escaped = (text: string): string =>
    text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&').replaceAll(' ', '\\s+');
  const longestFirst = words
    .toSorted((a, b) => b.length - a.length)
    .map((word) => `(?<![a-z0-9\\p{sc=Cyrillic}\\p{sc=Greek}])${escaped(word)}`);
  return new RegExp([...phrases.map(escaped), ...longestFirst].join('|') || '(?!)', 'gu');
}

/** The stretch of a text around its first match. */
export function marked(text: string, pattern: RegExp): Marked {
  const folded = fold(text);
  const offsets = folded.length === text.length ? null : offsetsOf(text);
  const ranges = Array.from(folded.matchAll(pattern), ({ index, 0: { length } }) =>
    [index, index + length].map((at) => (offsets ? (offsets[at] ?? text.length) : at)),
  );
  const first = ranges[0]?.[0] ?? 0;
  const space = text.indexOf(' ', first - BEFORE) + 1;
  const start = first <= BEFORE ? 0 : space > 0 && space <= first ? space : first - BEFORE / 2;
  const end = Math.max(start + LENGTH, ranges[0]?.[1] ?? 0);
  const cuts = [start, ...ranges.filter(([, to = 0]) => to <= end).flat(), end];
  const parts = cuts.slice(1).map((to, index) => text.slice(cuts[index], to));
  if (start) parts[0] = `…${parts[0]}`;
  if (end < text.length) parts.push(`${parts.pop()}…`);
  return parts;
}

/** For each unit of the folded text, where it came from. */
function offsetsOf(text: string): number[] {
  return [...text.matchAll(/\P{M}\p{M}*/gu)].flatMap(({ index, 0: letter }) =>
    Array<number>(fold(letter).length).fill(index),
  );
}
