import { Outline } from '../../core/notebook/outline';
import { fold } from '../../core/search/words';
import { OUTLINE } from '../../core/storage/document-key';
import { pageUrl } from '../../core/text/model/addresses';
import { nodes } from '../../core/text/model/schema';
import { createBeside } from '../links/wiki-links';
import type { Editor } from '../view/editor';
import type { Completion, CompletionSource } from './completion';

const SHOWN = 12;

/** Those that are the query first, then those that start with it, then those that hold it. */
function matching<T>(all: Iterable<T>, nameOf: (each: T) => string, query: string): T[] {
  const wanted = fold(query);
  const ranks: T[][] = [[], [], []];
  for (const each of all) {
    const name = fold(nameOf(each));
    ranks[name === wanted ? 0 : name.startsWith(wanted) ? 1 : name.includes(wanted) ? 2 : 3]?.push(each);
  }
  return ranks.flat().slice(0, SHOWN);
}

function insertLink({ view }: Editor, title: string, page: string): void {
  const { from } = view.state.selection;
  const embed = view.state.doc.textBetween(Math.max(0, from - 1), from) === '!';
  const link = nodes.wiki_link.create({ target: title.replace(/[#|[\]]/g, ' '), url: pageUrl(page), embed });
  view.dispatch(view.state.tr.replaceWith(from - Number(embed), from, link));
}

export const pageCompletions: CompletionSource = {
  label: 'Link to a page',
  pattern: /\[\[([^[\]#|\ufffc]*)$/,
  options: (typed, { context }) => {
    const options: Completion[] = [];
    const query = typed.trim();
    // The outline of an open page is in memory, so this runs at once.
    void context.workspace.documents.use({ ...context.key, document: OUTLINE }, ({ doc }) => {
      const outline = Outline.of(doc);
      const pages = Array.from(outline.tree.walk(), ({ node }) => node).filter(
        ({ id, kind }) => kind !== 'section' && outline.titleOf(id),
      );
      for (const { id, kind, parent } of matching(pages, ({ id }) => outline.titleOf(id), query)) {
        const label = outline.labelOf(id);
        options.push({
          label,
          icon: kind,
          hint: outline.labelOf(parent ?? ''),
          apply: (editor) => insertLink(editor, label, id),
        });
      }
      if (query && fold(options[0]?.label ?? '') !== fold(query))
        options.push({
          label: `Create “${query}”`,
          icon: 'newPage',
          apply: (editor) => insertLink(editor, query, createBeside(context, outline, query)),
        });
    });
    return options;
  },
};

export const tagCompletions: CompletionSource = {
  label: 'Tags',
  pattern: /(?<=^|[\s(])#([\p{L}\p{M}\p{N}_/-]+)$/u,
  options: (query, _editor, tags) => {
    // What is being typed gets into the index too, as a tag of this one page.
    const known = tags().filter(
      ({ name, pages }, at, all) => name !== query || pages > 1 || all[at + 1]?.name.startsWith(`${name}/`),
    );
    const found = matching(
      known.map(({ name }) => name),
      (tag) => tag,
      query,
    );
    // What has been typed whole needs no completing, and Enter then stays Enter.
    return (fold(found[0] ?? '') === fold(query) ? [] : found).map((label) => ({
      label,
      icon: 'tag',
      apply: ({ view }) => view.dispatch(view.state.tr.insertText(`#${label} `)),
    }));
  },
};
