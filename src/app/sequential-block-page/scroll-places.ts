import type { Anchor } from '../core/text/flat/anchor';
import { BlockWindow } from '../editor/long-page/block-window';
import type { Editor } from '../editor/view/editor';

// How far a page is scrolled is kept as the character at the top, which outlasts edits and another width.

/** `below` is how far under the top of the scroller that character stood. */
const left = new Map<string, { top: Anchor; below: number }>();

const keyOf = ({ page: { key } }: Editor): string => `${key.notebook}/${key.document}`;

function positionAtTop({ view }: Editor, scroller: HTMLElement): number {
  const [{ top }, text] = [scroller.getBoundingClientRect(), view.dom.getBoundingClientRect()];
  return text.top < top ? (view.posAtCoords({ left: text.left + 1, top: top + 8 })?.pos ?? 0) : 0;
}

const heightOf = ({ view }: Editor, scroller: HTMLElement, position: number): number =>
  view.coordsAtPos(position).top - scroller.getBoundingClientRect().top;

export function topOfView(editor: Editor, scroller: HTMLElement): Anchor {
  return editor.binding.anchorAt(positionAtTop(editor, scroller), 'after');
}

/** Without `below`, the start of the text stands for the top of the page. */
export function scrollTo(editor: Editor, scroller: HTMLElement, top: Anchor, below?: number): void {
  const position = editor.binding.positionOf(top);
  if (position === null) return;
  BlockWindow.of(editor.view)?.reveal(position);
  if (position <= 1 && below === undefined) scroller.scrollTop = 0;
  else scroller.scrollTop += heightOf(editor, scroller, position) - (below ?? 0);
}

export function rememberScroll(editor: Editor, scroller: HTMLElement): void {
  if (!editor.view.dom.offsetParent) return;
  const top = topOfView(editor, scroller);
  left.set(keyOf(editor), { top, below: heightOf(editor, scroller, editor.binding.positionOf(top) ?? 0) });
}

/** False if the page has not been left since the app started. */
export function restoreScroll(editor: Editor, scroller: HTMLElement): boolean {
  const place = left.get(keyOf(editor));
  if (place) scrollTo(editor, scroller, place.top, place.below);
  return !!place;
}
