import type * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import { applySheetEdits, framesIn } from '../canvas/sheet-edits';
import type { Documents } from './documents';

export function handleSheetActions(bus: Bus, documents: Documents): void {
  bus.handle('sheet.edit', ({ document, edits, undo = 'step' }) =>
    documents.edit(document, (page) => {
      const apply = (doc: Y.Doc): void => applySheetEdits(doc, edits);
      if (undo === 'never') return page.doc.transact(() => apply(page.doc));
      page.doc.transact(() => applySheetEdits(page.doc, framesIn(edits)));
      const { history } = page;
      history.lastChange = undo === 'with the last' ? Date.now() : 0;
      page.transact(apply);
      history.stopCapturing();
    }),
  );
}
