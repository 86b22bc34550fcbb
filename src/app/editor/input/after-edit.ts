import { Plugin, type EditorState, type Transaction } from 'prosemirror-state';
import { tableEditing } from 'prosemirror-tables';
import { ReplaceStep } from 'prosemirror-transform';
import { touchedRange } from '../../core/text/binding/step-ranges';
import { FROM_STORE } from '../../core/text/binding/text-binding';
import { marks, nodes } from '../../core/text/model/schema';
import { tidyTables } from '../../core/text/model/tidy-tables';
import { markdown } from '../clipboard/engines';

/** What follows from the user's own edits. A peer's edit gets no answer: their own editor has done this. */
export function upkeep(): Plugin[] {
  const tables = tableEditing({ allowTableNodeSelection: false }).spec;
  return [
    new Plugin({
      appendTransaction: (transactions, before, state) => {
        const own = transactions.filter((each) => each.docChanged && !each.getMeta(FROM_STORE));
        if (!own.length) return null;
        if (state.selection.$from.parent.type === nodes.definition) return retargetLinks(state);
        const steps = own.flatMap((each) => each.steps);
        const [step] = steps;
        if (
          steps.length === 1 &&
          step instanceof ReplaceStep &&
          step.from === step.to &&
          step.slice.content.firstChild?.isText
        )
          return null;
        const { from, to } = touchedRange({ steps, docs: own.flatMap((each) => each.docs) });
        const transaction = state.tr;
        tidyTables(
          transaction,
          from,
          Math.min(
            state.doc.content.size,
            Math.max(from, to + state.doc.content.size - before.doc.content.size),
          ),
        );
        return transaction.docChanged ? transaction : null;
      },
    }),
    // Given the same state twice, the library only mends the selection, and does not search the page for tables.
    new Plugin({
      ...tables,
      appendTransaction: (all, _before, state) => tables.appendTransaction?.(all, state, state),
    }),
  ];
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
