import type { Node } from 'prosemirror-model';
import { Plugin, PluginKey, Selection, TextSelection } from 'prosemirror-state';
import { Decoration, DecorationSet, type EditorView } from 'prosemirror-view';
import { FROM_STORE } from '../../core/text/binding/text-binding';
import { nodes } from '../../core/text/model/schema';
import { contextOf } from '../context/context';
import { goTo } from './clicks';
import { partNamed } from './wiki-links';

/**
 * The part of a page that an address asks for: a heading, or a block and some words in it, or a thread. `arrival` is
 * how the user came: by going back, to read from the start, or to write on.
 */
export type Target = Readonly<
  Partial<Record<'heading' | 'text' | 'position' | 'find' | 'thread', string>> & {
    arrival?: 'back' | 'read' | 'write';
  }
>;

const key = new PluginKey<DecorationSet>('found');

/** Marks what was asked for until the user types or moves on. Selected, it would go with the next key. */
export function foundMark(): Plugin {
  return new Plugin<DecorationSet>({
    key,
    state: {
      init: () => DecorationSet.empty,
      apply: (transaction, shown) => {
        const movesOn =
          (transaction.docChanged || transaction.selectionSet) && !transaction.getMeta(FROM_STORE);
        return (
          (transaction.getMeta(key) as DecorationSet | undefined) ??
          (movesOn ? DecorationSet.empty : shown.map(transaction.mapping, transaction.doc))
        );
      },
    },
    props: { decorations: (state) => key.getState(state) },
  });
}

function mark(view: EditorView, from: number, to: number): void {
  const { doc, tr } = view.state;
  view.dispatch(
    tr.setMeta(key, DecorationSet.create(doc, [Decoration.inline(from, to, { class: 'found' })])),
  );
}

/** After the properties, whose YAML would otherwise open up. */
export function startOfText(doc: Node): Selection {
  return Selection.near(
    doc.resolve(doc.firstChild?.type === nodes.front_matter ? doc.firstChild.nodeSize : 0),
  );
}

/** The page may have changed since it was indexed, so this takes the nearest block that has the words. */
function nearest(doc: Node, words: string, wanted: number): number | undefined {
  let best: { distance: number; from?: number } = { distance: Infinity };
  doc.descendants((block, at) => {
    const offset =
      block.isTextblock && words ? block.textBetween(0, block.content.size, '', '\ufffc').indexOf(words) : -1;
    const distance = Math.abs(at - wanted);
    if (offset >= 0 && distance < best.distance) best = { distance, from: at + 1 + offset };
    return !block.isTextblock;
  });
  return best.from;
}

export function revealTarget(view: EditorView, { heading, position, find = '' }: Target): void {
  const { doc } = view.state;
  const part = heading ? partNamed(doc, heading) : null;
  if (part) goTo(view, part.from);
  else if (heading)
    contextOf(view.state).notices.say(
      `This page has no ${heading.startsWith('^') ? 'block' : 'heading'} “${heading}”.`,
    );
  if (part && heading?.startsWith('^')) mark(view, part.from, part.to);
  if (position === undefined) return;
  const wanted = Math.max(0, Math.min(doc.content.size, Number(position) || 0));
  const from = nearest(doc, find, wanted);
  const caret = TextSelection.near(doc.resolve(from === undefined ? wanted : from + find.length));
  const inProperties = caret.$from.parent.type === nodes.front_matter;
  const selection = inProperties ? startOfText(doc) : caret;
  view.dispatch(view.state.tr.setSelection(selection));
  if (selection.$from.parent.type !== nodes.front_matter) view.focus();
  const { node } = view.domAtPos(caret.from);
  (node instanceof Element ? node : node.parentElement)?.scrollIntoView({ block: 'center' });
  if (inProperties) return;
  view.dispatch(view.state.tr.scrollIntoView());
  if (from !== undefined) mark(view, from, from + find.length);
}
