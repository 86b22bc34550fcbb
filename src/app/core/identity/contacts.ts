import type { Records, Table } from '../storage/records';
import type { PeerId } from './peer-id';
import type { Profile } from './settings-schema';

/** Someone this device has shared a notebook with, as they last described themselves. */
export interface Contact extends Profile {
  readonly id: PeerId;
  readonly lastSeen: number;
}

export function contactsIn(records: Records): Table<Contact> {
  return records.table('contacts');
}
