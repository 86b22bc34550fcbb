import * as Y from 'yjs';
import { repair } from '../repair/repair';
import { OUTLINE, type DocumentKey } from '../storage/document-key';
import { readinessOf } from '../storage/document-schema';
import { useLanes } from '../text/flat/lanes';
import { forbidFormatRepairs } from '../text/flat/stored-text';
import { textsOf } from './page-content';
import { keepVersionBefore } from './restores';

export function repairDocument(
  doc: Y.Doc,
  { document }: Pick<DocumentKey, 'document'>,
  origin?: unknown,
): void {
  if (readinessOf(doc) !== 'ready') return;
  const texts = (document === OUTLINE ? ['name'] : textsOf(doc)).map((name) => doc.getText(name));
  doc.transact((transaction) => repair(transaction, texts) && keepVersionBefore(doc), origin);
}

/** Repairs a throwaway copy, and gives that as an update. Null if it needs none. */
export function repairCopy(doc: Y.Doc, key: Pick<DocumentKey, 'document'>): Uint8Array | null {
  const updates: Uint8Array[] = [];
  useLanes(doc);
  forbidFormatRepairs(doc);
  doc.on('update', (update: Uint8Array) => updates.push(update));
  repairDocument(doc, key);
  return updates.length ? Y.mergeUpdates(updates) : null;
}
