import type { Mark } from 'prosemirror-model';
import { Plugin, type EditorState, type Transaction } from 'prosemirror-state';
import { safeLink } from '../core/text/safe-link';
import { marks, schema } from '../core/text/schema';
import { hasMod } from '../widgets/keys';

export interface LinkRange {
  readonly from: number;
  readonly to: number;
  readonly mark: Mark;
}

/** The whole link that the selection lies in. */
export function linkAt({ selection: { $from, from, to } }: EditorState): LinkRange | null {
  if (!$from.parent.inlineContent) return null;
  const ranges: LinkRange[] = [];
  $from.parent.forEach((child, offset) => {
    const mark = marks.link.isInSet(child.marks);
    const start = $from.start() + offset;
    const last = ranges.at(-1);
    const continued = mark && last?.to === start && last.mark.eq(mark) ? ranges.pop() : null;
    if (mark) ranges.push({ from: continued?.from ?? start, to: start + child.nodeSize, mark });
  });
  return ranges.find((range) => range.from <= from && to <= range.to) ?? null;
}

/** Links the selection, or changes the link that it lies in. An empty address removes the link. */
export function setLink(state: EditorState, typed: string): Transaction {
  const existing = linkAt(state);
  const { from, to } = existing ?? state.selection;
  if (!typed) return state.tr.removeMark(from, to, marks.link);
  const mark = marks.link.create({ ...existing?.mark.attrs, href: completed(typed) });
  return from === to
    ? state.tr.replaceSelectionWith(schema.text(typed, [mark]), false)
    : state.tr.addMark(from, to, mark);
}

/** People leave out the scheme. */
function completed(address: string): string {
  if (/^[^\s@/:]+@[^\s@/]+\.\w+$/.test(address)) return `mailto:${address}`;
  return /^[\w-]+(\.[\w-]+)+(:\d+)?([/?#]|$)/.test(address) ? `https://${address}` : address;
}

/** A click edits, so following a link takes Ctrl or ⌘. An address pasted over text links that text. */
export function linkGestures(): Plugin {
  return new Plugin({
    props: {
      handleDOMEvents: {
        click: (view, event) => {
          const href = (event.target as Element).closest('a')?.getAttribute('href');
          if (!href) return false;
          event.preventDefault();
          if (hasMod(event) || !view.editable) window.open(href, '_blank', 'noopener');
          return false;
        },
      },
      handlePaste: (view, event) => {
        const text = event.clipboardData?.getData('text/plain').trim() ?? '';
        const { $from, $to } = view.state.selection;
        const fits = $from.sameParent($to) && $from.parent.type.allowsMarkType(marks.link);
        if (!fits || !/^https?:\/\/\S+$/.test(text) || !safeLink(text) || linkAt(view.state)) return false;
        view.dispatch(setLink(view.state, text));
        return true;
      },
    },
  });
}
