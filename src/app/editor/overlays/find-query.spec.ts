import { getMatchHighlights, replaceAll, search } from 'prosemirror-search';
import { EditorState } from 'prosemirror-state';
import { readMarkdown } from '../../core/markdown/read-markdown';
import { writeMarkdown } from '../../core/markdown/write-markdown';
import { queryFor } from './find-query';

describe('find and replace', () => {
  const PAGE = 'cat [[cat]] [[x|cats]] cat_2 cat';
  for (const [asked, count, replaced] of [
    [{ search: 'cat', replace: 'a$1' }, 5, 'a$1 [[cat]] [[x|cats]] a$1_2 a$1'],
    [{ search: 'cat', replace: 'dog', wholeWord: true }, 3, 'dog [[cat]] [[x|cats]] cat_2 dog'],
    [{ search: 'cat(\\w+)', replace: 'dog$1', regexp: true }, 2, 'cat [[cat]] [[x|cats]] dog_2 cat'],
  ]) {
    it(`counts links and leaves them, for ${JSON.stringify(asked)}`, () => {
      let state = EditorState.create({
        doc: readMarkdown(PAGE),
        plugins: [search({ initialQuery: queryFor(asked) })],
      });
      expect(getMatchHighlights(state).find().length).toBe(count);
      replaceAll(state, (transaction) => (state = state.apply(transaction)));
      expect(writeMarkdown(state.doc).trim().replaceAll('\\', '')).toBe(replaced);
    });
  }
});
