import type { NodeKind } from '../notebook/actions';
import type { Entry } from './index-store';
import type { Passage, Spot } from './page-facts';
import { isWithinTag, parseQuery, type Query } from './query';
import { marked, patternFor, type Marked } from './snippet';
import { TermIndex, WEIGHTS } from './term-index';
import { fold, runsIn, termsIn } from './words';

export interface PageName {
  readonly notebook: string;
  readonly page: string;
  readonly kind: NodeKind;
  readonly title: string;
  /** The notebook's name, and then the titles of what holds the page. */
  readonly trail: readonly string[];
}

export interface Listed {
  readonly name: PageName;
  readonly entry: Entry;
}

export interface Hit extends PageName {
  readonly heading: Marked;
  readonly snippet: Marked;
  readonly file?: string;
  readonly spot: Spot;
}

export const MOST_HITS = 20;
const TITLE_WEIGHT = WEIGHTS - 1;
/** By a term's count in a page: repetition soon stops telling, and a title outweighs any. */
const WORTH = Float32Array.from({ length: WEIGHTS }, (_, count) =>
  count === TITLE_WEIGHT ? 6 : (2.2 * count) / (count + 1.2),
);
const [AS_PREFIX, AS_TYPO] = [0.6, 0.3];
/** A word that this many pages have is taken to be spelled right. */
const TRUSTED_PAGES = 3;

/** The pages that can be found, and the search through them. */
export class Corpus {
  private terms = new TermIndex();
  private slots: (Listed | null)[] = [];
  private readonly slotOf = new Map<string, number>();

  get(key: string): Listed | undefined {
    return this.slots[this.slotOf.get(key) ?? -1] ?? undefined;
  }

  all(): Listed[] {
    return this.slots.filter((listed) => !!listed);
  }

  set(listed: Listed): void {
    const { name, entry } = listed;
    const old = this.get(entry.key);
    if (old?.entry === entry && old.name.title === name.title)
      return void (this.slots[this.slotOf.get(entry.key) ?? 0] = listed);
    this.remove(entry.key);
    const slot = this.slots.push(listed) - 1;
    this.slotOf.set(entry.key, slot);
    if (entry.terms)
      entry.terms
        .split(' ')
        .forEach((term, at) => this.terms.add(slot, term, Math.min(TITLE_WEIGHT - 1, entry.counts[at] ?? 1)));
    for (const term of termsIn(fold(name.title))) this.terms.add(slot, term, TITLE_WEIGHT);
    if (this.slots.length > 2 * this.slotOf.size + 200) this.rebuild();
  }

  remove(key: string): void {
    const slot = this.slotOf.get(key);
    if (slot !== undefined) this.slots[slot] = null;
    this.slotOf.delete(key);
  }

  /** The best first. Pages of the notebook `here` are preferred a little. */
  search(typed: string, here: string | null = null): Hit[] {
    const query = parseQuery(typed);
    if (!Object.values(query).some(({ length }) => length)) return [];
    const needles = [...query.words];
    const total = new Float32Array(this.slots.length).fill(1);
    const require = (scores: Float32Array): void =>
      scores.forEach((score, slot) => (total[slot] = score && total[slot] ? total[slot] + score : 0));
    for (const word of query.words) require(this.scoresOf(termsIn(word)[0] ?? word, needles));
    for (const term of new Set(query.phrases.flatMap(termsIn))) require(this.scoresOf(term));

    const ranked: number[] = [];
    this.slots.forEach((listed, slot) => {
      if (!listed || !total[slot]) return;
      if (listed.name.notebook === here) total[slot] *= 1.15;
      ranked.push(slot);
    });
    const [fits, pattern] = [this.testFor(query), patternFor(needles, query.phrases)];
    const hits: Hit[] = [];
    for (const slot of bestFirst(ranked, total)) {
      const listed = this.slots[slot] as Listed;
      if (fits(listed, slot) && hits.push(hitOf(listed, pattern)) === MOST_HITS) break;
    }
    return hits;
  }

  /** By slot, for the pages with a term that starts so. With `typos`, near terms count too, and are added to it. */
  private scoresOf(start: string, typos?: string[]): Float32Array {
    const scores = new Float32Array(this.slots.length);
    const add = (term: string, share: number): void => {
      for (const posting of this.terms.postingsOf(term)) {
        const slot = Math.floor(posting / WEIGHTS);
        const score = share * (WORTH[posting % WEIGHTS] as number);
        if (score > (scores[slot] as number)) scores[slot] = score;
      }
    };
    const pages = (): number =>
      scores.reduce((sum, score, slot) => sum + Number(score > 0 && !!this.slots[slot]), 0);
    for (const term of this.terms.startingWith(start)) add(term, term === start ? 1 : AS_PREFIX);
    if (typos && pages() < TRUSTED_PAGES)
      for (const term of this.terms.near(start)) if (typos.push(term)) add(term, AS_TYPO);
    const rarity = Math.log(1 + this.slotOf.size / (1 + pages()));
    return scores.map((score) => score * rarity);
  }

  private testFor({ phrases, without, tags, places }: Query): (listed: Listed, slot: number) => boolean {
    const isOneWord = (text: string): boolean =>
      runsIn(text).some((run) => run.text === text && !run.unspaced);
    const banned = new Set(
      without
        .filter(isOneWord)
        .flatMap((word) => this.terms.postingsOf(word).map((posting) => Math.floor(posting / WEIGHTS))),
    );
    const has = ({ name, entry }: Listed, phrase: string): boolean =>
      [{ words: name.title }, ...entry.passages].some(({ words }) =>
        fold(words)
          .replace(/\s{2,}|[^\S ]/g, ' ')
          .includes(phrase),
      );
    return (listed, slot) =>
      !banned.has(slot) &&
      tags.every(({ name, wanted }) => listed.entry.tags.some((tag) => isWithinTag(tag, name)) === wanted) &&
      places.every(
        ({ name, wanted }) => listed.name.trail.some((title) => fold(title).startsWith(name)) === wanted,
      ) &&
      phrases.every((phrase) => has(listed, phrase)) &&
      without.every((phrase) => isOneWord(phrase) || !has(listed, phrase));
  }

  private rebuild(): void {
    const all = this.all();
    [this.terms, this.slots] = [new TermIndex(), []];
    this.slotOf.clear();
    for (const listed of all) this.set(listed);
  }
}

/** Sorts the rest only if the best few are not enough. */
function* bestFirst(slots: readonly number[], scores: Float32Array): Generator<number> {
  const scoreOf = (slot: number): number => scores[slot] as number;
  const bar = scores.toSorted().at(-3 * MOST_HITS) ?? 0;
  for (const above of [true, false])
    yield* slots.filter((slot) => scoreOf(slot) >= bar === above).sort((a, b) => scoreOf(b) - scoreOf(a));
}

function hitOf({ name, entry }: Listed, pattern: RegExp): Hit {
  let best: { passage?: Passage; count: number } = {
    passage: entry.passages.find(({ position }) => position !== 0 || !entry.properties.length),
    count: 0,
  };
  for (const passage of entry.passages) {
    const count = new Set(fold(passage.words).match(pattern)).size;
    if (count > best.count) best = { passage, count };
  }
  // Whoever names a page wants its top.
  const inTitle = new Set(fold(name.title).match(pattern)).size;
  const { words = '', file, text, position, thread } = best.passage ?? {};
  return {
    ...name,
    heading: marked(name.title, pattern),
    snippet: marked(words, pattern),
    file,
    spot: best.count > inTitle ? { text, position, thread } : {},
  };
}
