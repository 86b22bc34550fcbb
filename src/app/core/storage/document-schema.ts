import type * as Y from 'yjs';

/** The version of what is inside the Y.Docs. A client that changes their meaning raises it in each one. */
export const SCHEMA_VERSION = 1;

/** `missing`: not even the creator's first change has arrived. `newer`: readable, but not safe to edit. */
export type Readiness = 'ready' | 'missing' | 'newer';

export function metaOf(doc: Y.Doc): Y.Map<unknown> {
  return doc.getMap('meta');
}

export function stampSchema(doc: Y.Doc): void {
  metaOf(doc).set('schema', SCHEMA_VERSION);
}

export function readinessOf(doc: Y.Doc): Readiness {
  const version = metaOf(doc).get('schema');
  if (version === undefined) return 'missing';
  return typeof version === 'number' && version <= SCHEMA_VERSION ? 'ready' : 'newer';
}
