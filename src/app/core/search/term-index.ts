import { setIfUndefined } from 'lib0/map';
import { isNear } from './words';

/** A posting is one number: a page's slot times this, plus the term's weight in it. */
export const WEIGHTS = 64;

/** Which pages hold which terms. A slot is never reused, so its owner ignores those that it has given up. */
export class TermIndex {
  private readonly postings = new Map<string, number[]>();
  private readonly byInitial = new Map<string, string[]>();

  add(slot: number, term: string, weight: number): void {
    const posting = slot * WEIGHTS + Math.min(weight, WEIGHTS - 1);
    if (this.postings.get(term)?.push(posting)) return;
    this.postings.set(term, [posting]);
    setIfUndefined(this.byInitial, term.charAt(0), (): string[] => []).push(term);
  }

  postingsOf(term: string): readonly number[] {
    return this.postings.get(term) ?? [];
  }

  startingWith(prefix: string): string[] {
    return this.byInitial.get(prefix.charAt(0))?.filter((term) => term.startsWith(prefix)) ?? [];
  }

  /** One typo from four letters on, and two from eight. Numbers have none. */
  near(word: string): string[] {
    const edits = /\d/.test(word) ? 0 : Math.min(2, word.length >> 2);
    const found: string[] = [];
    if (edits) for (const term of this.postings.keys()) if (isNear(word, term, edits)) found.push(term);
    return found;
  }
}
