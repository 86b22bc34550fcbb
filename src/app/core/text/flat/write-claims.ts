import * as Y from 'yjs';
import { slotAfter, slotFor, stake, withMembers } from './claims';
import { markerBefore } from './order';
import { nameOf } from './ranges';
import { claimsOf } from './records';
import { atomType, type Splice } from './splice';
import { markerIn } from './stored-marker';

/** What an edit is for, where its operations cannot tell. */
export type Intent =
  /** `once`: made by two people, it counts as made by one. `replace`: what it puts in each place is one value. `name`: all the text is. */
  | { readonly kind: 'cut' | 'paste' | 'once' | 'replace' | 'name' }
  /** It adds, replaces or removes the whole line of a property. */
  | {
      readonly kind: 'property';
      readonly name: string;
      readonly list?: { readonly before: readonly string[]; readonly after: readonly string[] };
      readonly renamed?: string;
    };

/** An edit in more places than this claims nothing, since each claim is read again by every repair. */
const MOST_PLACES = 500;

export function noteClaims(doc: Y.Doc, splices: readonly Splice[], intent?: Intent): void {
  const parts = splices.flatMap(({ inserted }) => inserted).filter(({ marker }) => !marker);
  if (intent?.kind === 'name') stake(doc, slotFor('name', ''), { items: parts.map(({ range }) => range) });
  if (intent?.kind === 'property') {
    const { name, list, renamed } = intent;
    const within = parts[0] ?? splices[0]?.deleted[0];
    if (!within) return;
    const slot = slotFor('property', blockAround(within.item), name);
    stake(doc, slot, {
      items: parts.map(({ range }) => range),
      ...(list && withMembers(withMembers(claimsOf(doc, slot)[0] ?? {}, list.before), list.after, true)),
      ...(renamed && { renamed }),
    });
  }
  for (const { left, deleted, inserted } of splices.length > MOST_PLACES ? [] : splices) {
    const [[old], [now], items] = [deleted, inserted, inserted.map(({ range }) => range)];
    const type = old && now && deleted.length + inserted.length === 2 && atomType(old.item);
    if ((type && type === atomType(now.item)) || (old && now && intent?.kind === 'replace'))
      stake(doc, slotAfter(claimsOf(doc), 'atom', old.item.id), { items });
    else if (now && intent?.kind === 'once') {
      const words = inserted.map(({ text, marker }) => marker?.type ?? text).join('');
      stake(doc, slotFor('same', left ? nameOf(left) : Y.findRootTypeKey(now.item.parent as Y.Text), words), {
        items,
      });
    }
  }
}

/** The front matter of a text is one block, whoever began it. */
function blockAround(item: Y.Item): string {
  const marker = markerBefore(item);
  return marker && markerIn(marker)?.type !== 'front_matter'
    ? nameOf(marker.id)
    : Y.findRootTypeKey(item.parent as Y.Text);
}
