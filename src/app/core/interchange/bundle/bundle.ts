import * as Y from 'yjs';

/** A whole notebook outside the database: what an import makes, and what an export starts from. */
export interface Bundle {
  /** Set for one of our own notebooks whose documents are as it stored them, so that they can be merged back. */
  readonly origin: string | null;
  readonly name: string;
  /** Yjs states by document, with the outline. */
  readonly documents: ReadonlyMap<string, Uint8Array>;
  /** By hash. */
  readonly blobs: ReadonlyMap<string, Blob>;
  readonly history?: BundledHistory;
}

export interface BundledHistory {
  /** Yjs updates by `branch/document`: the commits and tags of each branch, and what each draft has changed. */
  readonly documents: ReadonlyMap<string, Uint8Array>;
  /** By name, with all that they refer to. */
  readonly objects: ReadonlyMap<string, Uint8Array>;
}

/** Something that did not come over as it was. */
export interface Remark {
  readonly where: string;
  readonly what: string;
}

export interface Report {
  readonly sections: number;
  readonly pages: number;
  readonly attachments: number;
  readonly remarks: readonly Remark[];
}

export interface Imported {
  readonly bundles: readonly Bundle[];
  readonly report: Report;
}

export interface InputFile {
  readonly path: string;
  readonly size: number;
  open(): Promise<Blob>;
}

export interface OutputFile {
  readonly path: string;
  readonly content: Blob | string;
}

/** Told the share of some work that is done, from 0 to 1. */
export type OnProgress = (share: number) => void;

export function documentOfBundle({ documents }: Bundle, id: string): Y.Doc {
  const doc = new Y.Doc();
  const state = documents.get(id);
  if (state) Y.applyUpdate(doc, state);
  return doc;
}

export function stateMadeBy(fill: (doc: Y.Doc) => void): Uint8Array {
  const doc = new Y.Doc();
  doc.transact(() => fill(doc));
  return Y.encodeStateAsUpdate(doc);
}

export function countsOf({ pages, sections, attachments }: Report): string {
  const some = (count: number, what: string): string =>
    `${count.toLocaleString('en')} ${what}${count === 1 ? '' : 's'}`;
  return `${some(pages, 'page')}, ${some(sections, 'section')} and ${some(attachments, 'attachment')}`;
}
