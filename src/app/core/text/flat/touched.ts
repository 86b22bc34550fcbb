import * as Y from 'yjs';

/** The items of `text` that a transaction inserted, deleted or, for a marker, edited. */
export function touchedItems(text: Y.Text, transaction: Y.Transaction): Y.Item[] {
  const touched: Y.Item[] = [];
  const note = (struct: Y.Item | Y.GC): void => {
    let item = struct instanceof Y.Item ? struct : null;
    while (item && item.parent !== text)
      item = item.parent instanceof Y.AbstractType ? item.parent._item : null;
    if (item) touched.push(item);
  };
  for (const [client, clock] of transaction.afterState) {
    const before = transaction.beforeState.get(client) ?? 0;
    const structs = transaction.doc.store.clients.get(client);
    if (structs && before < clock) structs.slice(Y.findIndexSS(structs, before)).forEach(note);
  }
  Y.iterateDeletedStructs(transaction, transaction.deleteSet, note);
  return touched;
}
