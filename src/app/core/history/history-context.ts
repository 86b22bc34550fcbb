import type { Bus } from '../bus/bus';
import type { Device } from '../identity/device';
import type { Membership } from '../identity/membership';
import type { Settings } from '../identity/settings';
import type { Branches } from '../notebook/branches';
import type { Documents } from '../notebook/documents';
import type { ChangeLog } from '../storage/change-log';
import type { Database } from '../storage/database';
import type { Records } from '../storage/records';

/** What history needs of the workspace. */
export interface HistoryContext {
  readonly bus: Bus;
  readonly database: Database;
  readonly records: Records;
  readonly log: ChangeLog;
  readonly documents: Documents;
  readonly branches: Branches;
  readonly membership: Membership;
  readonly settings: Settings;
  readonly device: Device;
}
