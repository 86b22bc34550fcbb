import * as Y from 'yjs';
import { hasUnseen, marksOf, renamesOf } from '../notebook/departures';
import { applyUpdates } from '../storage/updates';
import { forbidFormatRepairs } from '../text/flat/stored-text';

// When an erasure crosses an edit, the erased text is still in the log of the device that held the edit. That device
// puts it back around the edit, under a Yjs client of its own. If two do so, the lower client's copy stays.

/** In a page, by Yjs client: the departure that it took back. */
const undeletionsOf = (page: Y.Doc): Y.Map<unknown> => page.getMap('undeletions');

/** The update that puts back what `erasing` deleted. Null if that has been done, or is no longer wanted. */
export function undeletion(
  departure: string,
  before: readonly Uint8Array[],
  erasing: Uint8Array,
  later: readonly Uint8Array[],
): Uint8Array | null {
  const page = new Y.Doc({ gc: false });
  forbidFormatRepairs(page);
  applyUpdates(page, before);
  const undo = new Y.UndoManager(page, {
    trackedOrigins: new Set([departure]),
    deleteFilter: () => false,
    ignoreRemoteMapChanges: true,
  });
  applyUpdates(page, [erasing], departure);
  applyUpdates(page, later);
  if (
    !marksOf(page).get(departure) ||
    !hasUnseen(page) ||
    [...undeletionsOf(page).values()].includes(departure)
  )
    return null;
  const [vector, title] = [Y.encodeStateVector(page), renamesOf(page).get('title')];
  undo.undo();
  if (title === undefined) renamesOf(page).delete('title');
  else if (title !== renamesOf(page).get('title')) renamesOf(page).set('title', title);
  undeletionsOf(page).set(String(page.clientID), departure);
  return Y.encodeStateAsUpdate(page, vector);
}

/** Deletes from a throwaway copy the text that was put back twice, and gives that as an update. Null if there is none. */
export function undoubling(page: Y.Doc): Uint8Array | null {
  const all = Array.from(undeletionsOf(page), ([client, departure]) => ({
    client: Number(client),
    departure,
  }));
  const doubled = all
    .filter(({ client, departure }) =>
      all.some((other) => other.departure === departure && other.client < client),
    )
    .flatMap(({ client }) => page.store.clients.get(client) ?? [])
    // Entries of a map replace each other anyway.
    .filter(
      (struct): struct is Y.Item => struct instanceof Y.Item && !struct.deleted && struct.parentSub === null,
    );
  if (!doubled.length) return null;
  page.transact((transaction) => doubled.forEach((item) => item.delete(transaction)));
  return Y.encodeStateAsUpdate(page, Y.encodeStateVector(page));
}
