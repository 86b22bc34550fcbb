import type * as Y from 'yjs';

/** The latest version of what is inside the Y.Docs. Each starts at 1, and rises when it first holds something newer. */
export const SCHEMA_VERSION = 2;

/** `missing`: not even the creator's first change has arrived. `newer`: readable, but not safe to edit. */
export type Readiness = 'ready' | 'missing' | 'newer';

export function metaOf(doc: Y.Doc): Y.Map<unknown> {
  return doc.getMap('meta');
}

export function stampSchema(doc: Y.Doc): void {
  metaOf(doc).set('schema', 1);
}

export function raiseSchema(doc: Y.Doc, version: number): void {
  if (Number(metaOf(doc).get('schema')) < version) metaOf(doc).set('schema', version);
}

export function isSchemaEntry(doc: Y.Doc, { parent, parentSub }: Y.Item): boolean {
  return parent === metaOf(doc) && parentSub === 'schema';
}

export function readinessOf(doc: Y.Doc): Readiness {
  const version = metaOf(doc).get('schema');
  if (version === undefined) return 'missing';
  return typeof version === 'number' && version <= SCHEMA_VERSION ? 'ready' : 'newer';
}
