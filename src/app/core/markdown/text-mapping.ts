import fastDiff from 'fast-diff';

/** A stretch that two texts have in common, and where it starts in each. */
export interface Match {
  readonly before: number;
  readonly after: number;
  readonly length: number;
}

/** Comparing character by character takes time in the square of the length, so longer stretches go by lines first. */
const BY_CHARACTER = 4000;
const MOST_LINES = 0xd000;

/** In order. `tidy` drops the stray letters that two unrelated words share. */
export function matchesOf(before: string, after: string, tidy: boolean): Match[] {
  const matches: Match[] = [];
  const at = { before: 0, after: 0 };
  const pass = (kind: number, length: number): void => {
    if (kind === fastDiff.EQUAL && length) matches.push({ ...at, length });
    if (kind !== fastDiff.INSERT) at.before += length;
    if (kind !== fastDiff.DELETE) at.after += length;
  };
  const compare = (old: string, now: string, byLines: boolean): void => {
    const [start, end] = commonEnds(old, now);
    const [gone, come] = [old.slice(start, old.length - end), now.slice(start, now.length - end)];
    pass(fastDiff.EQUAL, start);
    if (gone.length + come.length <= BY_CHARACTER) {
      for (const [kind, text] of fastDiff(gone, come, undefined, tidy)) pass(kind, text.length);
    } else if (byLines) {
      for (const [removed, added, kept] of changedLines(gone, come)) {
        compare(removed, added, false);
        pass(fastDiff.EQUAL, kept.length);
      }
    } else {
      pass(fastDiff.DELETE, gone.length);
      pass(fastDiff.INSERT, come.length);
    }
    pass(fastDiff.EQUAL, end);
  };
  compare(before, after, true);
  return matches;
}

/** Neither end falls inside a surrogate pair. */
function commonEnds(a: string, b: string): [start: number, end: number] {
  const most = Math.min(a.length, b.length);
  let start = 0;
  let end = 0;
  while (start < most && a[start] === b[start]) start++;
  if (/[\ud800-\udbff]/.test(a.charAt(start - 1))) start--;
  while (end < most - start && a[a.length - 1 - end] === b[b.length - 1 - end]) end++;
  if (end && /[\udc00-\udfff]/.test(a.charAt(a.length - end))) end--;
  return [start, end];
}

function changedLines(before: string, after: string): [removed: string, added: string, kept: string][] {
  const codes = new Map<string, string>();
  const encode = (text: string): string =>
    // Control characters stand for the markers of a flat text, and start a line as a newline does.
    text
      // eslint-disable-next-line no-control-regex
      .split(/(?=[\n\x01-\x07])/)
      .map((line) => codes.get(line) ?? codes.set(line, String.fromCharCode(codes.size)).get(line))
      .join('');
  const [old, now] = [encode(before), encode(after)];
  if (codes.size > MOST_LINES) return [[before, after, '']];
  const lines = [...codes.keys()];
  const hunks: [string, string, string][] = [['', '', '']];
  for (const [kind, encoded] of fastDiff(old, now)) {
    const hunk = hunks.at(-1) as [string, string, string];
    hunk[kind === fastDiff.DELETE ? 0 : kind === fastDiff.INSERT ? 1 : 2] += [...encoded]
      .map((code) => lines[code.charCodeAt(0)])
      .join('');
    if (kind === fastDiff.EQUAL) hunks.push(['', '', '']);
  }
  return hunks;
}

/** What is not matched: `[from, to)` of the first text became `[start, end)` of the second. */
export function* gapsOf(
  matches: readonly Match[],
  before: number,
  after: number,
): Generator<[from: number, to: number, start: number, end: number]> {
  let [from, start] = [0, 0];
  for (const match of [...matches, { before, after, length: 0 }]) {
    if (match.before > from || match.after > start) yield [from, match.before, start, match.after];
    [from, start] = [match.before + match.length, match.after + match.length];
  }
}

/** Where an offset of the first text is in the second: right after the last matched character before it. */
export function mapOffset(matches: readonly Match[], offset: number): number {
  const match = matches.findLast(({ before }) => before < offset);
  return match ? match.after + Math.min(match.length, offset - match.before) : 0;
}

/** The parts of a range of the first text that are in the second too. */
export function mapRange(matches: readonly Match[], from: number, to: number): Match[] {
  return matches.flatMap(({ before, after, length }) => {
    const [start, end] = [Math.max(from, before), Math.min(to, before + length)];
    return start < end ? { before: start, after: after + start - before, length: end - start } : [];
  });
}
