import { auditTime, concatMap, merge, type Subscription } from 'rxjs';
import { isOwnDevice } from '../../identity/contacts';
import { issuerOf } from '../../identity/grant';
import type { Link } from '../../links/link';
import type { Switchboard } from '../../links/switchboard';
import type { Replica } from '../state/replica';

/** Lets every notebook follow to the user's other devices, and tells those devices of each other. */
export function keepDevicesInStep(replica: Replica, switchboard: Switchboard, lifetime: Subscription): void {
  const { contacts, library, membership, device, bus } = replica;
  /** Those whose other end knows of the pairing too. It would ignore a notebook before that. */
  const agreed = new WeakSet<Link>();
  switchboard.opened$.subscribe((link) =>
    link.on('devices', ({ devices }) => {
      if (!isOwnDevice(contacts.get(link.peer))) return;
      agreed.add(link);
      tell(link);
      for (const { id, name, pairing } of devices) {
        if (id === device.id) contacts.setPaired(link.peer, pairing % 2 === 1);
        else if (pairing > (contacts.get(id)?.pairing ?? 0))
          contacts.update(id, { pairing, name: contacts.get(id)?.name || name, removed: false });
      }
    }),
  );

  const grant = async (): Promise<void> => {
    for (const contact of contacts.all().filter(({ pairing }) => pairing)) {
      for (const { id: notebook } of library.all().filter(({ id }) => membership.roleOf(id))) {
        const about = membership.grantsOf(notebook).filter(({ member }) => member === contact.id);
        const own = about.find((each) => issuerOf(each) === device.id);
        // A device that has left a notebook, or that someone else has removed from it, stays out.
        const excluded =
          about.some((each) => each !== own && each.role === 'removed') ||
          (own?.role === 'removed' && own.name !== '');
        if (!isOwnDevice(contact)) {
          if (own?.role === 'device') await membership.issue(notebook, contact.id, 'removed', '');
        } else if (!membership.roleOf(notebook, contact.id) && !excluded && own?.role !== 'device') {
          await membership.issue(notebook, contact.id, 'device', contact.name || 'Device');
        }
      }
    }
  };

  const tell = (link: Link): void => {
    const paired = isOwnDevice(contacts.get(link.peer));
    const devices = contacts
      .all()
      .flatMap(({ id, name, pairing }) =>
        pairing && (paired || id === link.peer) ? { id, name, pairing } : [],
      );
    if (devices.length) link.tell('devices', { type: 'devices', devices });
    for (const { id: notebook, name } of paired && agreed.has(link) ? library.active() : []) {
      if (!membership.roleOf(notebook) || !membership.roleOf(notebook, link.peer) || link.hasTold(notebook))
        continue;
      link.tell(notebook, { type: 'welcome', notebook, name, grants: membership.grantsOf(notebook) });
    }
  };

  lifetime.add(
    merge(contacts.rows$, library.entries$, membership.grants.rows$, switchboard.links$)
      .pipe(
        auditTime(0),
        concatMap(() => grant().catch((error) => bus.report(error))),
      )
      .subscribe(() => switchboard.links.forEach(tell)),
  );
}
