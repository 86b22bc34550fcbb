import type * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import type * as SheetEdits from '../canvas/sheet-edits';
import type { SheetAction } from './actions';
import type { Documents } from './documents';

let loaded: typeof SheetEdits | undefined;

/** A block page needs none of this code. A canvas calls this as it opens, so that its edits apply at once. */
export async function loadSheetEdits(): Promise<typeof SheetEdits> {
  return (loaded ??= await import('../canvas/sheet-edits'));
}

export function handleSheetActions(bus: Bus, documents: Documents): void {
  const apply = (
    { applySheetEdits, framesIn }: typeof SheetEdits,
    { document, edits, undo = 'step' }: SheetAction,
  ): void | Promise<void> =>
    documents.edit(document, (page) => {
      const change = (doc: Y.Doc): void => applySheetEdits(doc, edits);
      if (undo === 'never') return page.doc.transact(() => change(page.doc));
      page.doc.transact(() => applySheetEdits(page.doc, framesIn(edits)));
      const { history } = page;
      history.lastChange = undo === 'with the last' ? Date.now() : 0;
      page.transact(change);
      history.stopCapturing();
    });
  bus.handle('sheet.edit', (action) =>
    loaded ? apply(loaded, action) : loadSheetEdits().then((code) => apply(code, action)),
  );
}
