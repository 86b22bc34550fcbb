import type { Bus } from '../bus/bus';
import type { Contact } from '../identity/contacts';
import type { Device } from '../identity/device';
import type { Membership } from '../identity/membership';
import type { PeerId } from '../identity/peer-id';
import type { Settings } from '../identity/settings';
import type { Library } from '../notebook/library';
import type { ChangeLog } from '../storage/change-log';
import type { Table } from '../storage/records';

/** What networking needs of the workspace. It reads the log and never a loaded document. */
export interface Replica {
  readonly bus: Bus;
  readonly device: Device;
  readonly settings: Settings;
  readonly contacts: Table<Contact>;
  readonly membership: Membership;
  readonly library: Library;
  readonly log: ChangeLog;
}

/** Everyone else who belongs to a notebook that is here and not in the trash. */
export function fellowMembers({ library, membership, device }: Replica): Set<PeerId> {
  const members = library.active().flatMap(({ id }) => membership.membersOf(id).map((member) => member.id));
  return new Set(members.filter((member) => member !== device.id));
}
