import { Fragment, Slice } from 'prosemirror-model';
import { SearchQuery, type SearchResult } from 'prosemirror-search';
import type { EditorState } from 'prosemirror-state';

/** The library would read `$&` and `$1` in the replacement as references, and has no reliable escape for them. */
class PlainQuery extends SearchQuery {
  override getReplacements(
    { doc, schema }: EditorState,
    { from, to }: SearchResult,
  ): ReturnType<SearchQuery['getReplacements']> {
    const text = this.replace ? schema.text(this.replace, doc.nodeAt(from)?.marks) : null;
    return [{ from, to, insert: new Slice(Fragment.from(text), 0, 0) }];
  }
}

const WITHIN_WORD = /^[\p{L}\p{M}\p{N}_]{2}$/u;

/** To the library a word ends at a digit or an underscore. */
function isWhole({ doc }: EditorState, { from, to }: SearchResult): boolean {
  return ![from, to].some((edge) => WITHIN_WORD.test(doc.textBetween(edge - 1, edge + 1, '', '\ufffc')));
}

/** In a regular expression's replacement, `$1` is the first group. */
export function queryFor({ wholeWord, ...asked }: ConstructorParameters<typeof SearchQuery>[0]): SearchQuery {
  return new (asked.regexp ? SearchQuery : PlainQuery)({
    ...asked,
    literal: true,
    filter: wholeWord ? isWhole : undefined,
  });
}
