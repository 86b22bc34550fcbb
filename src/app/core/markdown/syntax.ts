import { markdownLineEnding } from 'micromark-util-character';
import type { Construct, Extension, ParseContext, State, TokenType } from 'micromark-util-types';
import { isFormula } from './punctuation';

declare module 'micromark-util-types' {
  interface TokenTypeMap {
    delimiter: 'delimiter';
    verbatim: 'verbatim';
    verbatimBlock: 'verbatimBlock';
    verbatimLine: 'verbatimLine';
  }
}

/** Labels that are defined outside the text being parsed, normalised. */
export interface KnownLabels {
  readonly links: Iterable<string>;
  readonly footnotes: Iterable<string>;
}

// Every pattern is sticky and bounded, so that an opening with no closing costs little.
const ONE_PARAGRAPH = String.raw`\n(?![ \t>]*\n)`;
const sticky = (source: string): RegExp => new RegExp(source, 'y');

const WIKI_LINK = /!?\[\[(?![ \t]*\]\])[^[\]\n]{1,1000}\]\](?!\()/y;
const MATH = /\$(?:\\.|[^\\$\n`]){1,2000}\$/y;
/** An inline footnote. It may hold links, and so two more levels of brackets. */
const ASIDE = /\^\[(?!\])(?:[^[\]\n]|\[(?:[^[\]\n]|\[[^[\]\n]{0,500}\]){0,500}\]){1,2000}\](?![([])/y;
const DISPLAY_MATH = sticky(String.raw`\$\$(?:\\.|[^\\$\n]|${ONE_PARAGRAPH}){1,5000}\$\$`);
const COMMENT = sticky(String.raw`%%(?:[^%\n]|%(?!%)|${ONE_PARAGRAPH}){1,5000}%%`);
const DELIMITER =
  /\{(?:\+\+|--|~~|==|>>)|(?:\+\+|--|~~|==|<<)\}|~>|(?<!=)==(?!=)|(?<![[^])\^(?!\^)|(?<!~)~(?!~)/y;
const ABBREVIATION = /\*\[[^\]\n]{1,200}\]:[^\n]*/y;
const MATH_BLOCK = /\$\$(?:(?!\$\$)[^\n])*\n(?:(?!\$\$)[^]){0,50000}\$\$[ \t]*(?=\n|$)/y;
const COMMENT_BLOCK = /%%(?:(?!%%)[^\n])*\n(?:(?!%%)[^]){0,50000}%%[ \t]*(?=\n|$)/y;

/**
 * What we read beyond GFM. Each construct only marks a stretch of `source`; `read-inline.ts` and
 * `read-blocks.ts` say what it means. `source` must have plain newlines and no byte-order mark.
 */
export function extraSyntax(source: string, known?: KnownLabels): Extension {
  const introduce = (parser: ParseContext): void => {
    if (!known) return;
    parser.defined = [...parser.defined, ...known.links];
    parser.gfmFootnotes = [...(parser.gfmFootnotes ?? []), ...known.footnotes];
    known = undefined;
  };

  const asideEnds = new Set<number>();
  const opensAside = (from: number): boolean => {
    ASIDE.lastIndex = from;
    return ASIDE.test(source) && !!asideEnds.add(ASIDE.lastIndex);
  };
  const fitsFormula = (from: number, to: number): boolean =>
    isFormula('', source.slice(from + 1, to - 1), source.charAt(to));

  const construct = (
    type: TokenType,
    pattern: RegExp,
    fits?: (from: number, to: number) => boolean,
  ): Construct => ({
    concrete: type === 'verbatimBlock',
    tokenize(effects, ok, nok) {
      if (type === 'verbatim') introduce(this.parser);
      pattern.lastIndex = this.now().offset;
      if (!pattern.test(source)) return nok;
      const end = pattern.lastIndex;
      if (fits && !fits(this.now().offset, end)) return nok;
      const inLine: State = (code) => {
        const done = this.now().offset >= end;
        if (!done && code !== null && !markdownLineEnding(code)) return (effects.consume(code), inLine);
        effects.exit('verbatimLine');
        if (done) return (effects.exit(type), ok(code));
        return lineStart(code);
      };
      const lineStart: State = (code) => {
        // The paragraph, the cell or the container has ended first.
        if (code === null || (type === 'verbatimBlock' && this.parser.lazy[this.now().line] && started))
          return nok(code);
        started = true;
        if (!markdownLineEnding(code)) return (effects.enter('verbatimLine'), inLine(code));
        effects.enter('lineEnding');
        effects.consume(code);
        effects.exit('lineEnding');
        return lineStart;
      };
      let started = false;
      return (code) => (effects.enter(type), lineStart(code));
    },
  });

  const by = (characters: string, ...constructs: Construct[]): [number, Construct[]][] =>
    [...characters].map((character) => [character.charCodeAt(0), constructs]);
  return {
    text: Object.fromEntries([
      ...by('[!', construct('verbatim', WIKI_LINK)),
      ...by('$', construct('verbatim', DISPLAY_MATH), construct('verbatim', MATH, fitsFormula)),
      ...by('%', construct('verbatim', COMMENT)),
      ...by(/\{(\+\+|--|~~|==|>>)/.test(source) ? '=~{+-<' : '=~', construct('delimiter', DELIMITER)),
      ...by('^', construct('delimiter', /\^\[/y, opensAside), construct('delimiter', DELIMITER)),
      ...by(
        ']',
        construct('delimiter', /\]/y, (_from, to) => asideEnds.has(to)),
      ),
    ]),
    flow: Object.fromEntries([
      ...by('$', construct('verbatimBlock', MATH_BLOCK)),
      ...by('%', construct('verbatimBlock', COMMENT_BLOCK)),
      ...by('*', construct('verbatimBlock', ABBREVIATION)),
    ]),
  };
}
