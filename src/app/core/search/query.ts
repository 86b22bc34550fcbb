import { fold, runsIn, termsIn } from './words';

/** All of it folded. */
export interface Query {
  /** Matched by their start, and failing that with a typo. */
  readonly words: string[];
  /** Matched as they stand. */
  readonly phrases: string[];
  readonly without: string[];
  readonly tags: Filter[];
  readonly places: Filter[];
}

export interface Filter {
  readonly name: string;
  readonly wanted: boolean;
}

const PART = /(-?)(tag:|in:)?(?:["“”]([^"“”]*)["“”]?|(\S+))/gi;

/** Total: what is no operator is text. */
export function parseQuery(typed: string): Query {
  const query: Query = { words: [], phrases: [], without: [], tags: [], places: [] };
  for (const [, minus, operator = '', quoted, bare = ''] of typed.slice(0, 500).matchAll(PART)) {
    const text = fold(quoted ?? bare)
      .trim()
      .replace(/\s+/g, ' ');
    if (!text || /^(tag|in):$/.test(text)) continue;
    if (/^tag/i.test(operator)) query.tags.push({ name: text.replace(/^#/, ''), wanted: !minus });
    else if (operator) query.places.push({ name: text, wanted: !minus });
    else if (minus && termsIn(text).length) query.without.push(text);
    else if (quoted !== undefined || !termsIn(text).length) query.phrases.push(minus + text);
    else for (const run of runsIn(text)) (run.unspaced ? query.phrases : query.words).push(run.text);
  }
  return query;
}

/** A tag stands for those below it too. */
export function isWithinTag(tag: string, parent: string): boolean {
  return `${fold(tag)}/`.startsWith(`${fold(parent)}/`);
}
