const UNSPACED =
  '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\u30fc\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';
const RUN = new RegExp(
  `((?:(?=[\\p{L}\\p{M}\\p{N}])[${UNSPACED}])+)|(?:(?![${UNSPACED}])[\\p{L}\\p{M}\\p{N}])+`,
  'gu',
);
/** Those of Latin, Greek and Cyrillic, Hebrew's points and Arabic's vowels. In other scripts a mark is a letter. */
const ACCENTS = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u064b-\u065f]|\u00ad/g;
const ASCII = /^[ -~\n]*$/;
const LIGATURES: Partial<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  ς: 'σ',
  '’': "'",
};
const LONGEST_TERM = 40;

/** The form in which text is compared: no case, no accents. */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .normalize('NFC')
    .replace(/[ßæœøłđıς’]/g, (letter) => LIGATURES[letter] ?? letter);
}

/** The words of folded text. A script without spaces gives whole runs, marked `unspaced`. */
export function runsIn(folded: string): { text: string; unspaced: boolean }[] {
  if (ASCII.test(folded))
    return (folded.match(/[a-z0-9]+/g) ?? []).map((text) => ({ text, unspaced: false }));
  return Array.from(folded.matchAll(RUN), ([text, unspaced]) => ({ text, unspaced: !!unspaced }));
}

/** What folded text is indexed under. Without spaces that is each character with the next, so no dictionary is needed. */
export function termsIn(folded: string): string[] {
  return runsIn(folded).flatMap(({ text, unspaced }) =>
    unspaced
      ? [...text].map((character, at, all) => character + (all[at + 1] ?? ''))
      : text.slice(0, LONGEST_TERM),
  );
}

/** Whether at most `edits` insertions, deletions, changes or swaps turn one word into the other. */
export function isNear(a: string, b: string, edits: number, inA = 0, inB = 0): boolean {
  if (Math.abs(a.length - inA - (b.length - inB)) > edits) return false;
  while (inA < a.length && a.charCodeAt(inA) === b.charCodeAt(inB)) [inA, inB] = [inA + 1, inB + 1];
  if (inA === a.length || inB === b.length) return true;
  if (!edits) return false;
  const swapped = a[inA] === b[inB + 1] && a[inA + 1] === b[inB];
  return (
    isNear(a, b, edits - 1, inA + 1, inB + 1) ||
    isNear(a, b, edits - 1, inA + 1, inB) ||
    isNear(a, b, edits - 1, inA, inB + 1) ||
    (swapped && isNear(a, b, edits - 1, inA + 2, inB + 2))
  );
}
