import type { Mark, ResolvedPos } from 'prosemirror-model';
import type { EditorState, Transaction } from 'prosemirror-state';
import type { EditorView } from 'prosemirror-view';
import { parsePageUrl } from '../../core/text/model/addresses';
import { decodePath, parseAttachmentUrl } from '../../core/text/model/attachment-url';
import { safeLink } from '../../core/text/model/safe-link';
import { marks, schema } from '../../core/text/model/schema';
import { saveAttachment } from '../context/attachment-files';
import { contextOf, type EditorContext } from '../context/context';
import { followWikiLink } from './wiki-links';

export interface LinkRange {
  readonly from: number;
  readonly to: number;
  readonly mark: Mark;
}

/** The whole link that the selection lies in. */
export function linkAt({ selection: { $from, from, to } }: EditorState): LinkRange | null {
  return linksIn($from).find((range) => range.from <= from && to <= range.to) ?? null;
}

/** Those of the block around a position. */
export function linksIn($from: ResolvedPos): LinkRange[] {
  if (!$from.parent.inlineContent) return [];
  const ranges: LinkRange[] = [];
  $from.parent.forEach((child, offset) => {
    const mark = marks.link.isInSet(child.marks);
    const start = $from.start() + offset;
    const last = ranges.at(-1);
    const continued = mark && last?.to === start && last.mark.eq(mark) ? ranges.pop() : null;
    if (mark) ranges.push({ from: continued?.from ?? start, to: start + child.nodeSize, mark });
  });
  return ranges;
}

/** Links the selection, or changes the link that it lies in. An empty address removes the link. */
export function setLink(state: EditorState, typed: string): Transaction {
  const existing = linkAt(state);
  const { from, to } = existing ?? state.selection;
  if (!typed) return state.tr.removeMark(from, to, marks.link);
  const href = completed(typed);
  const mark = marks.link.create({
    title: existing?.mark.attrs['title'] ?? '',
    href,
    form: from === to && /^https?:/.test(typed) ? 'bare' : 'inline',
  });
  return from === to
    ? state.tr.replaceSelectionWith(schema.text(typed, [mark]), false)
    : state.tr.addMark(from, to, mark);
}

/** People leave out the scheme. */
function completed(address: string): string {
  if (/^[^\s@/:]+@[^\s@/]+\.\w+$/.test(address)) return `mailto:${address}`;
  return /^[\w-]+(\.[\w-]+)+(:\d+)?([/?#]|$)/.test(address) ? `https://${address}` : address;
}

export async function promptForLink(view: EditorView): Promise<void> {
  const value = linkAt(view.state)?.mark.attrs['href'] as string | undefined;
  const heading = value === undefined ? 'Add a link' : 'Change the link';
  const address = await contextOf(view.state).dialogs.ask({
    heading,
    label: 'Address',
    action: 'Apply',
    placeholder: 'https://',
    value,
  });
  if (address === null || view.isDestroyed) return;
  view.dispatch(setLink(view.state, address));
  view.focus();
}

/** An address with no scheme names a page or a heading, as it does in a folder of Markdown files. */
export function openLink(context: EditorContext, href: string, at: Element): void {
  const file = parseAttachmentUrl(href);
  const safe = safeLink(href);
  const { page, heading = '' } = parsePageUrl(href) ?? {};
  if (page) context.openPage(page, decodePath(heading));
  else if (file) void saveAttachment(context, file);
  else if (safe) window.open(safe, '_blank', 'noopener');
  else if (URL.canParse(href)) context.notices.say('Only web, mail and phone links are opened.');
  else followWikiLink(context, { target: decodePath(href).replace(/^(\.*\/)+/, '') }, at);
}
