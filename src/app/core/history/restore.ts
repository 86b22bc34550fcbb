import { equalityDeep } from 'lib0/function';
import * as Y from 'yjs';
import { textNameOf } from '../canvas/box';
import { mapsOf } from '../canvas/sheet-maps';
import { sourceEdit } from '../markdown/source-edit';
import { PAGE_TEXT } from '../notebook/block-page';
import { commentMaps } from '../notebook/comments';
import { withdrawMarks } from '../notebook/departures';
import type { Outline } from '../notebook/outline';
import { metaOf } from '../storage/document-schema';
import { readTokens, type StoredToken } from '../text/flat/stored-text';
import { applyTextEdit, insertion } from '../text/flat/text-edit';
import type { Token } from '../text/flat/tokens';

// Restoring is an ordinary edit, as small as it can be, so it merges with what others are typing. Call these
// inside a transaction.

export function plainTokens(tokens: Iterable<StoredToken>): Token[] {
  return Array.from(tokens, (token) =>
    token.kind === 'marker' ? { kind: 'marker', marker: token.marker } : token,
  );
}

function restoreText(doc: Y.Doc, name: string, old: Y.Doc): void {
  const text = doc.getText(name);
  const [stored, wanted] = [[...readTokens(text)], plainTokens(readTokens(old.getText(name)))];
  if (!wanted.length) text.delete(0, text.length);
  else {
    const edit = stored.length
      ? sourceEdit(stored, plainTokens(stored), wanted)
      : { operations: wanted.map(insertion), markers: [] };
    applyTextEdit(doc, text, { ...edit, intent: { kind: 'once' } });
  }
}

function restoreMap(map: Y.Map<unknown>, old: Y.Map<unknown>): void {
  for (const key of [...map.keys()]) if (!old.has(key)) map.delete(key);
  for (const [key, value] of old) if (!equalityDeep(map.get(key), value)) map.set(key, value);
}

/** Its text, boxes and ink. */
export function restoreContent(doc: Y.Doc, old: Y.Doc): void {
  const [now, then] = [mapsOf(doc), mapsOf(old)];
  restoreText(doc, PAGE_TEXT, old);
  for (const name of ['ink', 'shifts', 'colours'] as const) restoreMap(now[name], then[name]);
  for (const id of new Set([...now.boxes.keys(), ...then.boxes.keys()])) {
    const [fields, wanted] = [now.boxes.get(id), then.boxes.get(id)];
    if (wanted instanceof Y.Map)
      restoreMap(fields instanceof Y.Map ? fields : now.boxes.set(id, new Y.Map()), wanted);
    else if (fields instanceof Y.Map && fields.get('pdf')) now.boxes.delete(id);
    restoreText(doc, textNameOf(id), old);
  }
}

/** Its content and its paper. Its comments stay as they are. */
export function restorePage(doc: Y.Doc, old: Y.Doc): void {
  restoreContent(doc, old);
  withdrawMarks(doc);
  if (metaOf(doc).get('paper') !== metaOf(old).get('paper'))
    metaOf(doc).set('paper', metaOf(old).get('paper'));
}

/** For a page that was deleted forever, and its comments with it. */
export function restoreComments(doc: Y.Doc, old: Y.Doc): void {
  const [now, then] = [commentMaps(doc), commentMaps(old)];
  for (const name of ['threads', 'comments', 'resolved'] as const)
    for (const [key, value] of then[name]) if (!now[name].has(key)) now[name].set(key, value);
}

/** With `page`, only its title and its being there. Otherwise all, and what has been added since goes to the trash. */
export function restoreOutline(outline: Outline, old: Outline, page?: string): void {
  const { tree } = outline;
  for (const node of page ? old.tree.pathTo(page) : old.tree.all()) {
    const [current, title] = [tree.get(node.id), old.titleOf(node.id)];
    if (!current) outline.add(node.id, node.kind, title);
    else if (!page || node.id === page) outline.setTitle(node.id, title);
    if (!current || (!page && (current.parent !== node.parent || current.order !== node.order)))
      outline.setPlace(node.id, node.parent, node.order);
    if (!page && node.trashed !== !!current?.trashed) outline.setTrashed(node.id, node.trashed);
  }
  const added = page
    ? []
    : tree
        .all()
        .filter(
          ({ id, parent, trashed }) => !trashed && !old.tree.get(id) && (!parent || old.tree.get(parent)),
        );
  for (const { id } of added) outline.setTrashed(id, true);
  if (page) outline.bringBack(page);
  for (const [hash, entry] of old.attachments) outline.listAttachment(hash, entry);
}
