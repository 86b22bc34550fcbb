const SYLLABLES = 'ba ce di fo gu ha ji ke lo mu na pe ri so tu va we xi yo zu ar en il om us'.split(' ');
const VOCABULARY = 30_000;

export function wordOf(rank) {
  let word = '';
  for (let rest = rank + 25; rest; rest = Math.floor(rest / 25)) word += SYLLABLES[(rest * 7) % 25];
  return word;
}

/** Seeded words whose frequencies fall with their rank, as those of a language do. */
export function prose(seed, words) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return Array.from({ length: words }, () => {
    state = Math.imul(state ^ (state >>> 15), 0x85ebca6b) + 0x6d2b79f5;
    return wordOf(Math.floor(VOCABULARY ** ((state >>> 0) / 2 ** 32)));
  }).join(' ');
}
