import type { Command } from 'prosemirror-state';
import { pageUrl } from '../../core/text/model/addresses';
import { nameBlock } from '../../core/text/model/block-ids';
import { nodes } from '../../core/text/model/schema';
import { linkable } from '../../core/text/model/wiki-target';
import { contextOf } from '../context/context';
import { withOutline } from './wiki-links';

/** Copies a link to the block at the caret: by its words for a heading, and else by an ID that the block is given. */
export const copyBlockLink: Command = (state, dispatch) => {
  const { $from } = state.selection;
  const { parent } = $from;
  const position = !parent.isTextblock
    ? $from.pos
    : $from.before(parent.type === nodes.table_cell ? -2 : undefined);
  const named = state.doc.nodeAt(position);
  if (!named || named.type === nodes.front_matter || (named.isTextblock && !named.content.size)) return false;
  if (!dispatch) return true;
  const transaction = state.tr;
  const words = named.type === nodes.heading && $from.depth === 1 && linkable(named.textContent);
  const isFirst =
    state.doc.children.find(
      ({ type, textContent }) => type === named.type && textContent === named.textContent,
    ) === named;
  const part =
    (isFirst && words) || `^${nameBlock(transaction, named.type === nodes.item ? position + 1 : position)}`;
  dispatch(transaction.setSelection(state.selection.getBookmark().resolve(transaction.doc)));
  const context = contextOf(state);
  withOutline(context, (outline) => {
    const page = context.key.document;
    const title = linkable(outline.labelOf(page));
    // Another page may have the same title.
    const link =
      outline.resolve(title) === pageUrl(page)
        ? `[[${title}#${part}]]`
        : `[${title}](${pageUrl(page, encodeURIComponent(part).replaceAll('(', '%28').replaceAll(')', '%29'))})`;
    void context.notices.copy(link, 'Link');
  });
  return true;
};
