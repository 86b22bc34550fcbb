import * as Y from 'yjs';
import { base32, sha256 } from '../bytes/ids';

/** Applies stored updates to a document, and returns the indexes of those that could not be read. */
export function applyUpdates(doc: Y.Doc, updates: readonly Uint8Array[], origin?: unknown): number[] {
  const damaged: number[] = [];
  Y.transact(
    doc,
    () =>
      updates.forEach((update, index) => {
        try {
          Y.applyUpdate(doc, update);
        } catch {
          // One damaged update must not hide the others. The caller reports it and leaves it where it is.
          damaged.push(index);
        }
      }),
    origin,
    false,
  );
  return damaged;
}

/** Equal for two copies that hold the same insertions and deletions; a state vector misses the latter. */
export async function digestOf(doc: Y.Doc): Promise<string> {
  const { pendingStructs, pendingDs } = doc.store;
  // What still waits for a missing change counts too: the peer who has that change may lack these.
  const parts = [Y.encodeSnapshot(Y.snapshot(doc)), pendingStructs?.update ?? [], pendingDs ?? []];
  return base32(await sha256(Uint8Array.from(parts.flatMap((part) => [...part]))), 20);
}

/** Throws unless the bytes are an update that Yjs can take in whole. */
export function checkUpdate(bytes: Uint8Array): void {
  const { structs, ds } = Y.decodeUpdate(bytes);
  for (const struct of structs) {
    const references = struct instanceof Y.Item ? [struct.origin, struct.rightOrigin, struct.parent] : [];
    // Yjs waits for what other clients have not sent yet, but throws halfway on a client's own future.
    const ahead = references.some(
      (id) => id instanceof Y.ID && id.client === struct.id.client && id.clock >= struct.id.clock,
    );
    if (ahead || struct.length < 1) throw new Error('An update contains an impossible item.');
  }
  for (const deletions of ds.clients.values()) {
    if (deletions.some(({ len }) => len < 1)) throw new Error('An update contains an empty deletion.');
  }
}
