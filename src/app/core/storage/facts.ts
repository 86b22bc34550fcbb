import type { Origin } from '../bus/events';
import type { DocumentKey } from './document-key';

/** A Yjs update to one document. One's own changes and everyone else's differ only in `origin`. */
export interface Change {
  readonly type: 'change';
  /** Stays the same when the change is forwarded, so that it goes round a ring of peers only once. */
  readonly id: string;
  readonly document: DocumentKey;
  readonly bytes: Uint8Array;
  readonly origin: Origin;
}

/** New values for some fields of a record: a setting, a contact, a notebook's entry in the list. */
export interface RecordChange {
  readonly type: 'record';
  readonly table: string;
  readonly key: string;
  readonly fields: object;
  readonly afterChanges?: boolean;
  readonly origin: Origin;
}

/** The bytes of an attachment have reached this device’s disk. */
export interface BlobArrival {
  readonly type: 'blob';
  readonly notebook: string;
  readonly hash: string;
  readonly blob: Blob;
  readonly origin: Origin;
}

/** The bytes of attachments that someone deleted have left this device. */
export interface FilesDeleted {
  readonly type: 'files deleted';
  readonly notebook: string;
  readonly hashes: readonly string[];
}

/** Stored rows that could not be read have been set aside. */
export interface Damage {
  readonly type: 'damage';
  readonly notebook: string;
}

/** A notebook has been removed from this device. */
export interface Erased {
  readonly type: 'erased';
  readonly notebook: string;
}

/** Objects of history have been stored. */
export interface ObjectsArrival {
  readonly type: 'objects';
  readonly notebook: string;
}

declare module '../bus/events' {
  interface Facts {
    storage: Change | RecordChange | BlobArrival | FilesDeleted | Damage | Erased | ObjectsArrival;
  }
}

/** Those that the other tabs hear of. */
export const RELAYED_FACTS = /^(change|record|blob|objects|erased|damage)$/;
