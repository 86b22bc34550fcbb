import type { Node } from 'prosemirror-model';
import { randomId } from '../../core/bytes/ids';
import { fold } from '../../core/search/words';
import { pageUrl, parsePageUrl } from '../../core/text/model/addresses';
import { blockIdIn } from '../../core/text/model/block-ids';
import { nodes } from '../../core/text/model/schema';
import { proseOf } from '../../core/text/model/tags';
import { linkable } from '../../core/text/model/wiki-target';
import { createBeside, withOutline } from '../links/wiki-links';
import { watchPage } from '../node-views/embedded-page';
import type { Editor } from '../view/editor';
import { matching, type Completion, type CompletionSource } from './completion';

function insertLink({ view }: Editor, target: string, page: string): void {
  const { from } = view.state.selection;
  const embed = view.state.doc.textBetween(Math.max(0, from - 1), from) === '!';
  const link = nodes.wiki_link.create({ target, url: pageUrl(page), embed });
  view.dispatch(view.state.tr.replaceWith(from - Number(embed), from, link));
}

export const pageCompletions: CompletionSource = {
  label: 'Link to a page',
  pattern: /\[\[([^[\]#|\ufffc]*)$/,
  options: (typed, { context }, lookUp) => {
    const options: Completion[] = [];
    const query = typed.trim();
    const aliases =
      lookUp('aliases', () =>
        context.workspace.index.watch((index) => index.aliases(context.key.notebook)),
      ) ?? [];
    withOutline(context, (outline) => {
      const titles = Array.from(outline.tree.walk(), ({ node }) => node)
        .filter(({ id, kind }) => kind !== 'section' && outline.titleOf(id))
        .map(({ id }) => ({ page: id, alias: '' }));
      const names = [...titles, ...(query ? aliases : [])];
      for (const { page, alias } of matching(
        names,
        ({ page, alias }) => alias || outline.titleOf(page),
        query,
      )) {
        const [title, node] = [outline.labelOf(page), outline.tree.get(page)];
        options.push({
          label: alias || title,
          icon: node?.kind,
          hint: alias ? title : outline.labelOf(node?.parent ?? ''),
          apply: (editor) =>
            insertLink(editor, linkable(title) + (alias && `|${alias.replace(/[[\]]/g, ' ')}`), page),
        });
      }
      if (query && fold(options[0]?.label ?? '') !== fold(query))
        options.push({
          label: `Create “${query}”`,
          icon: 'newPage',
          apply: (editor) => insertLink(editor, linkable(query), createBeside(context, outline, query)),
        });
    });
    return options;
  },
};

/** A block that has no ID is given one in its own page. `all` are that page's paragraphs. */
function idOf(
  { context: { workspace, key } }: Editor,
  page: string,
  block: Node,
  all: readonly Node[],
): string {
  const known = blockIdIn(proseOf(block))?.id;
  if (known) return known;
  const [id, words] = [randomId().slice(0, 6), block.textContent];
  const nth = all.filter(({ textContent }) => textContent === words).indexOf(block);
  workspace.bus.track(
    import('../../core/search/page-edits').then(({ nameBlockWith }) =>
      nameBlockWith(workspace, { ...key, document: page }, words, nth, id),
    ),
  );
  return id;
}

export const partCompletions: CompletionSource = {
  label: 'Link to a part of a page',
  pattern: /\[\[([^[\]#|\ufffc]*#[^[\]#|\ufffc]*)$/,
  options: (typed, { context, view }, lookUp) => {
    const [name = '', query = ''] = typed.split('#').map((part) => part.trim());
    let page = context.key.document;
    if (name)
      withOutline(context, (outline) => (page = parsePageUrl(outline.resolve(name) ?? '')?.page ?? ''));
    const doc =
      page === context.key.document ? view.state.doc : page && lookUp(page, () => watchPage(context, page));
    if (!doc) return [];
    if (!query.startsWith('^')) {
      const headings = doc.children.filter(
        ({ type, textContent }) => type === nodes.heading && linkable(textContent),
      );
      return matching(headings, ({ textContent }) => textContent, query).map(({ textContent: label }) => ({
        label,
        icon: 'heading1',
        apply: (editor) => insertLink(editor, `${name}#${linkable(label)}`, page),
      }));
    }
    const blocks: Node[] = [];
    doc.descendants((block) => {
      if (
        block.type === nodes.paragraph &&
        block.textContent.trim() &&
        block !== view.state.selection.$from.parent
      )
        blocks.push(block);
      return !block.isTextblock;
    });
    return matching(blocks, ({ textContent }) => textContent, query.slice(1)).map((block) => ({
      label: block.textContent.slice(0, 120),
      icon: 'paragraph',
      apply: (editor) => insertLink(editor, `${name}#^${idOf(editor, page, block, blocks)}`, page),
    }));
  },
};
