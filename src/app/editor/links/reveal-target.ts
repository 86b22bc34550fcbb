import { TextSelection } from 'prosemirror-state';
import type { EditorView } from 'prosemirror-view';
import { goTo } from './clicks';
import { partNamed } from './wiki-links';

/** The part of a page that an address asks for: a heading, or a block and some words in it, or a thread. */
export type Target = Readonly<Partial<Record<'heading' | 'text' | 'position' | 'find' | 'thread', string>>>;

export function revealTarget(view: EditorView, { heading, position, find = '' }: Target): void {
  const { doc } = view.state;
  const part = heading ? partNamed(doc, heading) : null;
  if (part) goTo(view, part.from);
  if (position === undefined) return;
  // The page may have changed since it was indexed, so this takes the nearest block that has the words.
  const starts: number[] = [];
  doc.descendants((block, at) => {
    const offset =
      block.isTextblock && find ? block.textBetween(0, block.content.size, '', '\ufffc').indexOf(find) : -1;
    if (offset >= 0) starts[at] = at + 1 + offset;
    return !block.isTextblock;
  });
  const wanted = Math.max(0, Math.min(doc.content.size, Number(position) || 0));
  const [from] = Object.keys(starts)
    .map(Number)
    .sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))
    .map((at) => starts[at]);
  const selection =
    from === undefined
      ? TextSelection.near(doc.resolve(wanted))
      : TextSelection.create(doc, from, from + find.length);
  view.dispatch(view.state.tr.setSelection(selection));
  view.focus();
  const { node } = view.domAtPos(selection.from);
  (node instanceof Element ? node : node.parentElement)?.scrollIntoView({ block: 'center' });
  view.dispatch(view.state.tr.scrollIntoView());
}
