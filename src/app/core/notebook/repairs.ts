import type * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import type { ChangeLog } from '../storage/change-log';
import { pathOf, type DocumentKey } from '../storage/document-key';
import { mayNeedRepair, mentionsRepairs } from '../text/flat/repair-signs';
import type { Documents } from './documents';
import { importedChange, type OpenDocument } from './open-document';

const REPAIR = Symbol('repair');

/** Has the documents repaired that a merge may have left in need of it, whether they are in memory or not. */
export function keepRepaired(bus: Bus, documents: Documents, log: ChangeLog): void {
  const waiting = new Set<OpenDocument | string>();
  let copies = Promise.resolve();
  // A repair that fails has changed nothing that the next one cannot finish.
  const run = (
    due: OpenDocument | string,
    work: (loaded: typeof import('./repair-page')) => unknown,
  ): Promise<void> =>
    import('./repair-page')
      .finally(() => waiting.delete(due))
      .then(async (loaded) => void (await work(loaded)))
      .catch((error: unknown) => console.warn(error));
  const isDue = (due: OpenDocument | string, key: DocumentKey): boolean =>
    documents.mayEdit(key) && !waiting.has(due) && !!waiting.add(due);

  documents.opened$.subscribe((page) =>
    page.doc.on('afterTransaction', (transaction: Y.Transaction) => {
      if (transaction.origin === REPAIR || !mayNeedRepair(transaction) || !isDue(page, page.key)) return;
      void run(page, ({ repairDocument }) => page.unasked((doc) => repairDocument(doc, page.key, REPAIR)));
    }),
  );
  bus.on('change').subscribe(({ document: key, bytes, origin }) => {
    if (origin.kind === 'local' || origin.kind === 'tab' || documents.isOpen(key)) return;
    if (!mentionsRepairs(bytes) || !isDue(pathOf(key), key)) return;
    copies = copies.then(() =>
      run(pathOf(key), async ({ repairCopy }) => {
        const update = await log.read(key, (doc) => repairCopy(doc, key));
        if (update) bus.dispatch(importedChange(key, update));
      }),
    );
  });
}
