import * as Y from 'yjs';
import { commentMaps } from '../notebook/comments';
import { markSeen, newCause, noteDeparture, renamesOf } from '../notebook/departures';
import { Outline } from '../notebook/outline';
import { OUTLINE, pathOf, type Scope } from '../storage/document-key';
import { RECORD_MAPS } from '../text/flat/records';
import { restoreContent } from './restore';
import { review } from './review';
import type { Versions } from './versions';

/** Empties a node in the trash and all that is in it, and takes the deleted text out of this device's log. */
export async function erase(versions: Versions, scope: Scope, node: string): Promise<void> {
  const { documents, log, settings, device } = versions.context;
  const cause = newCause(settings.values.name, device.id, false);
  await documents.edit({ ...scope, document: OUTLINE }, async (open) => {
    const outline = Outline.of(open.doc);
    const { tree } = outline;
    const doomed = tree.isInTrash(node) ? tree.within(node) : [];
    for (const { id } of doomed.filter(({ kind }) => kind !== 'section')) {
      await documents.use({ ...scope, document: id }, ({ doc }) =>
        doc.transact(() => {
          restoreContent(doc, new Y.Doc());
          for (const map of [...Object.values(commentMaps(doc)), renamesOf(doc)]) map.clear();
          for (const name of Object.values(RECORD_MAPS)) doc.getMap(name).clear();
          markSeen(doc, cause);
        }),
      );
    }
    open.doc.transact(() =>
      doomed.forEach((each) => (outline.remove(each.id), noteDeparture(outline, each, cause))),
    );
    const reviewed = await review(versions, scope);
    await log.settled();
    for (const document of [OUTLINE, ...doomed.map(({ id }) => id)])
      await log.compact(pathOf({ ...scope, document }), reviewed);
  });
}
