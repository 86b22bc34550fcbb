import type { Bus } from '../bus/bus';
import type { Attachments } from '../notebook/attachments';
import type { Checkouts } from '../notebook/checkouts';
import type { Library } from '../notebook/library';
import type { Database } from '../storage/database';
import type { WriteQueue } from '../storage/write-queue';

/** What the index needs of the workspace. */
export interface Source {
  readonly bus: Bus;
  readonly database: Database;
  readonly queue: WriteQueue;
  readonly library: Library;
  readonly attachments: Attachments;
  readonly checkouts: Checkouts;
}
