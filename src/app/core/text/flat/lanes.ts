import type * as Y from 'yjs';

// Of two things that were put in one spot apart, Yjs puts that of the lower client first, and of two values for one
// key it keeps that of the higher. So one writer is several clients, and what it writes decides which of them does.

const LANES = {
  /** The end of a link, which typing must stay behind; a value that any other may replace; and what takes another's place. */
  yielding: 0,
  ordinary: 1,
  /** The start of a mark, the end of one that grows, and the fence that closes a gap. */
  edge: 2,
  /** A new block, which must take nothing from the end of the one before. */
  block: 3,
  /** A block that is moved up, and so belongs before the one that it passed. */
  rising: 4,
  /** The start of a move or of a gap, which must take no new block from before it. */
  fence: 5,
};
/** Yjs draws its clients from this many. */
const WIDTH = 2 ** 32;

export type Lane = keyof typeof LANES;

const clientIn = (doc: Y.Doc, lane: Lane): number => writerOf(doc.clientID) + LANES[lane] * WIDTH;

/** For a document that someone will edit, before its first change. */
export function useLanes(doc: Y.Doc): void {
  doc.clientID = clientIn(doc, 'ordinary');
}

export function inLane<T>(doc: Y.Doc, lane: Lane, write: () => T): T {
  const usual = doc.clientID;
  doc.clientID = clientIn(doc, lane);
  try {
    return write();
  } finally {
    doc.clientID = usual;
  }
}

export const writerOf = (client: number): number => client % WIDTH;

export function isOwn(doc: Y.Doc, { client }: Y.ID): boolean {
  return writerOf(client) === writerOf(doc.clientID);
}

export function isInLane({ client }: Y.ID, lane: Lane): boolean {
  return Math.floor(client / WIDTH) === LANES[lane];
}

/** All that release 1 writes is, since it has no lanes. */
export function isYielding(id: Y.ID): boolean {
  return isInLane(id, 'yielding');
}
