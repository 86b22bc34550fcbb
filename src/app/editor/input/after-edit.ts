import { Plugin, type EditorState, type Transaction } from 'prosemirror-state';
import { ReplaceStep } from 'prosemirror-transform';
import { isTyping, touchedRange } from '../../core/text/binding/step-ranges';
import { FROM_STORE } from '../../core/text/binding/text-binding';
import { marks, nodes } from '../../core/text/model/schema';
import { tidyTables } from '../../core/text/model/tidy-tables';
import { markdown } from '../clipboard/engines';
import { contextOf } from '../context/context';
import { pinLinks } from '../links/wiki-links';
import { followAddresses } from './addresses';

/** What follows from the user's own edits. A peer's edit gets no answer: their own editor has done this. */
export function upkeep(): Plugin {
  return new Plugin({
    appendTransaction: (transactions, before, state) => {
      const own = transactions.filter((each) => each.docChanged && !each.getMeta(FROM_STORE));
      if (!own.length) return null;
      if (state.selection.$from.parent.type === nodes.definition) return retargetLinks(state);
      const steps = { steps: own.flatMap((each) => each.steps), docs: own.flatMap((each) => each.docs) };
      const { from, to } = touchedRange(steps);
      const { size } = state.doc.content;
      const end = Math.min(size, Math.max(from, to + size - before.doc.content.size));
      const transaction = state.tr;
      if (steps.steps.some((step) => step instanceof ReplaceStep))
        for (const edge of new Set([from, end])) followAddresses(transaction, edge);
      if (!isTyping(steps)) {
        pinLinks(contextOf(state), transaction, from, end, before.doc.slice(from, to).content);
        tidyTables(transaction, from, end);
      }
      return transaction.docChanged ? transaction.setStoredMarks(state.storedMarks) : null;
    },
  });
}

/** Links and images that take their address from a definition follow it when it is edited. */
function retargetLinks({ doc, tr }: EditorState): Transaction | null {
  const definitions = markdown.loaded?.Definitions.of(doc.children);
  doc.descendants((node, position) => {
    const link = marks.link.isInSet(node.marks);
    const target = link?.attrs['label'] ? definitions?.targetOf(link.attrs['label']) : undefined;
    if (target && target.url !== link?.attrs['href']) {
      tr.addMark(position, position + node.nodeSize, marks.link.create({ ...link?.attrs, href: target.url }));
    }
    const source =
      node.type === nodes.image && node.attrs['label']
        ? definitions?.targetOf(node.attrs['label'])
        : undefined;
    if (source && source.url !== node.attrs['src']) tr.setNodeAttribute(position, 'src', source.url);
  });
  return tr.docChanged ? tr : null;
}
