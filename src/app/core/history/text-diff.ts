import type { Node } from 'prosemirror-model';
import type * as Y from 'yjs';
import { gapsOf, matchesOf } from '../markdown/text-mapping';
import { readTokens } from '../text/flat/stored-text';
import { NO_FIELDS, type Token } from '../text/flat/tokens';
import { project } from '../text/projection/project';
import { leafMarkup } from '../text/projection/stored-form';
import { plainTokens } from './restore';

const WORD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{M}\p{N}’']+|[^]/gu;
/** Each distinct word stands as one character from here on, below the surrogates. */
const [FIRST_CODE, CODES] = [0x100, 0xd000];

/** Markers, atoms and words. Code becomes a paragraph in the code font, since a code block takes no marks. */
function unitsOf(text: Y.Text): Token[] {
  const joined: Token[] = [];
  let inCode = false;
  for (const token of plainTokens(readTokens(text))) {
    const last = joined.at(-1);
    if (token.kind === 'marker') {
      inCode = !!leafMarkup(token.marker).type.spec.code;
      joined.push(
        inCode ? { kind: 'marker', marker: { ...token.marker, type: 'paragraph', attrs: NO_FIELDS } } : token,
      );
    } else if (
      token.kind === 'text' &&
      last?.kind === 'text' &&
      (inCode || JSON.stringify(last.formats) === JSON.stringify(token.formats))
    ) {
      joined.splice(-1, 1, { ...last, text: last.text + token.text });
    } else joined.push(inCode ? { ...token, formats: { code: true } } : token);
  }
  return joined.flatMap((token): Token[] =>
    token.kind === 'text'
      ? (token.text.match(WORD) ?? []).map((word) => ({ ...token, text: word }))
      : [token],
  );
}

/** The later text, with the words that came marked as insertions and those that went put back as deletions. */
export function textDiff(before: Y.Text, after: Y.Text): Node {
  const [old, now] = [unitsOf(before), unitsOf(after)];
  const codes = new Map<string, string>();
  const encode = (units: readonly Token[]): string =>
    units
      .map((unit) => {
        const key = JSON.stringify(unit);
        if (!codes.has(key)) codes.set(key, String.fromCharCode(FIRST_CODE + (codes.size % CODES)));
        return unit.kind === 'marker' ? '\n' : codes.get(key);
      })
      .join('');
  const marked = (units: readonly Token[], mark: string): Token[] =>
    units.map((unit) =>
      unit.kind === 'marker' ? unit : { ...unit, formats: { ...unit.formats, [mark]: true } },
    );
  const parts: Token[][] = [];
  let done = 0;
  for (const [from, to, start, end] of gapsOf(
    matchesOf(encode(old), encode(now), false),
    old.length,
    now.length,
  )) {
    parts.push(
      now.slice(done, start),
      marked(old.slice(from, to), 'deletion'),
      marked(now.slice(start, (done = end)), 'insertion'),
    );
  }
  return project([...parts.flat(), ...now.slice(done)]);
}
