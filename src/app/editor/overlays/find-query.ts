import { Fragment, Slice, type Node } from 'prosemirror-model';
import { SearchQuery, type SearchResult } from 'prosemirror-search';
import { EditorState } from 'prosemirror-state';
import { nodes, schema } from '../../core/text/model/schema';

const IN_ATOM = -1;

const wordsOf = (atom: Node): string =>
  atom.type === nodes.wiki_link
    ? atom.textContent
    : atom.type === nodes.image
      ? String(atom.attrs['title'])
      : '';

/** Finds the words of wiki links and captions too. Replacing passes those by. */
class PageQuery extends SearchQuery {
  override findNext(state: EditorState, from = 0, to = state.doc.content.size): SearchResult | null {
    const inText = super.findNext(state, from, to);
    return this.atomsIn(state, from, inText?.from ?? to, 1)[0] ?? inText;
  }

  override findPrev(state: EditorState, from = state.doc.content.size, to = 0): SearchResult | null {
    const inText = super.findPrev(state, from, to);
    return this.atomsIn(state, inText?.to ?? to, from, Infinity).at(-1) ?? inText;
  }

  /** Without an expression, `$&` and `$1` are text. The library has no reliable escape for them. */
  override getReplacements(
    state: EditorState,
    result: SearchResult,
  ): ReturnType<SearchQuery['getReplacements']> {
    const { from, to, matchStart } = result;
    if (matchStart === IN_ATOM) return [];
    if (this.regexp) return super.getReplacements(state, result);
    const text = this.replace ? schema.text(this.replace, state.doc.nodeAt(from)?.marks) : null;
    return [{ from, to, insert: new Slice(Fragment.from(text), 0, 0) }];
  }

  private atomsIn({ doc }: EditorState, from: number, to: number, most: number): SearchResult[] {
    const found: SearchResult[] = [];
    if (from >= to) return found;
    doc.nodesBetween(from, to, (node, position) => {
      if (found.length < most && node.isInline && this.isIn(wordsOf(node)))
        found.push({ from: position, to: position + 1, match: null, matchStart: IN_ATOM });
      return found.length < most;
    });
    return found;
  }

  private isIn(words: string): boolean {
    if (!words) return false;
    const doc = nodes.doc.create(null, nodes.paragraph.create(null, schema.text(words)));
    return !!super.findNext(EditorState.create({ doc }));
  }
}

const WITHIN_WORD = /^[\p{L}\p{M}\p{N}_]{2}$/u;

/** To the library a word ends at a digit or an underscore. */
function isWhole({ doc }: EditorState, { from, to }: SearchResult): boolean {
  return ![from, to].some((edge) => WITHIN_WORD.test(doc.textBetween(edge - 1, edge + 1, '', '\ufffc')));
}

/** In a regular expression's replacement, `$1` is the first group. */
export function queryFor({ wholeWord, ...asked }: ConstructorParameters<typeof SearchQuery>[0]): SearchQuery {
  return new PageQuery({
    ...asked,
    literal: true,
    filter: wholeWord ? isWhole : undefined,
  });
}
