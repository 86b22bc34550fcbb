import * as Y from 'yjs';
import { causeIn, exceeds, newCause, noteReturn } from '../notebook/departures';
import { Outline } from '../notebook/outline';
import { hasVersions, HISTORY, OUTLINE, type Scope } from '../storage/document-key';
import { metaOf } from '../storage/document-schema';
import type { Versions } from './versions';

// Like a page, a shared draft that is deleted comes back if it holds something that was not seen.

/** In a draft's history, by document: the state vector that whoever deleted it had seen. */
const seenIn = (history: Y.Doc): Y.Map<unknown> => history.getMap('seen');

async function vectorsOf({ context: { log } }: Versions, draft: Scope): Promise<Map<string, Uint8Array>> {
  const vectors = new Map<string, Uint8Array>();
  for (const document of (await log.changedSince(draft, 0)).documents.filter(hasVersions))
    vectors.set(document, await log.read({ ...draft, document }, Y.encodeStateVector));
  return vectors;
}

export async function deleteDraft(versions: Versions, draft: Scope): Promise<void> {
  const { settings, device } = versions.context;
  const vectors = await vectorsOf(versions, draft);
  await versions.refs(draft, (doc) =>
    doc.transact(() => {
      for (const [document, vector] of vectors) seenIn(doc).set(document, vector);
      metaOf(doc).set('departure', newCause(settings.values.name, device.id, false));
      metaOf(doc).set('deleted', true);
    }),
  );
}

export async function keepDraftIfUnseen(versions: Versions, draft: Scope): Promise<void> {
  const { branches, documents } = versions.context;
  const known = branches.get(draft);
  if (!known?.deleted || !known.shared || known.pruned || !documents.mayEdit({ ...draft, document: HISTORY }))
    return;
  const vectors = await vectorsOf(versions, draft);
  await versions.refs(draft, async (doc) => {
    const cause = causeIn(metaOf(doc).get('departure'));
    const unseen = [...vectors].flatMap(([document, vector]) =>
      exceeds(Y.decodeStateVector(vector), [seenIn(doc).get(document)]) ? document : [],
    );
    if (!cause || !unseen.length) return;
    metaOf(doc).set('deleted', false);
    await documents.use({ ...draft, document: OUTLINE }, ({ doc: outlineDoc }) => {
      const outline = Outline.of(outlineDoc);
      const node = unseen.find((id) => outline.tree.get(id)) ?? outline.tree.firstPage()?.id;
      if (node) noteReturn(outline, node, cause, true);
    });
  });
}
