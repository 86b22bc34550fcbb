import * as Y from 'yjs';
import type { Destination, NodeKind } from './actions';
import { removedFrom } from './departures';
import { Outline } from './outline';

// Sections and pages whose IDs every device can work out, so that two who make one apart have made the same.

export const JOURNAL = 'journal0';
export const TEMPLATES = 'templates';

export function dayOf(date: Date): { id: string; title: string } {
  const parts = [date.getFullYear(), date.getMonth() + 1, date.getDate()].map((part) =>
    String(part).padStart(2, '0'),
  );
  return { id: `day${parts.join('')}`, title: parts.join('-') };
}

/** Adds a fixed node, or takes it out of the trash. */
export function provideFixedNode(
  outline: Outline,
  id: string,
  kind: NodeKind,
  title: string,
  to: Destination,
): void {
  if (!outline.tree.get(id)) {
    // Once its own items have been deleted forever, they cannot be added again.
    const spent = removedFrom(outline).includes(id);
    if (!spent) addFixedNode(outline, id, kind, title);
    outline.doc.transact(() => {
      if (spent) outline.add(id, kind, title);
      outline.place(id, to);
    });
  }
  outline.bringBack(id);
}

/**
 * Adds a node as the very same Yjs items on every device. Two maps under one key would replace each other, with
 * whatever had been typed into the loser's title. For one ID, these items must never change.
 */
function addFixedNode(outline: Outline, id: string, kind: NodeKind, title: string): void {
  const seed = new Y.Doc();
  // Above every lane of a random client ID.
  seed.clientID =
    [...id].reduce((hash, character) => (hash * 37 + parseInt(character, 36)) % 2 ** 40, 0) + 2 ** 40;
  Outline.of(seed).add(id, kind, title);
  Y.applyUpdate(outline.doc, Y.encodeStateAsUpdate(seed));
}
