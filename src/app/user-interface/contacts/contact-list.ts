import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { messageOf } from '../../core/bus/bus';
import { isOwnDevice, nameOf, type Contact } from '../../core/identity/contacts';
import { formatPeerId, parsePeerId } from '../../core/identity/peer-id';
import { notebookLabel } from '../../core/notebook/library';
import { Workspace } from '../../core/workspace';
import { Avatar } from '../../widgets/avatar';
import { current } from '../../widgets/current';
import { Icon } from '../../widgets/icon';
import { Tool } from '../../widgets/tool';
import { when } from '../../widgets/when';
import { CopyField } from '../sharing/copy-field';
import { NetworkStatus } from '../sharing/network-status';
import { Sharing } from '../sharing/sharing';
import { ContactCommands } from './contact-commands';

function statusOf({ blocked, asked, lastSeen }: Contact, online: boolean): string {
  if (blocked) return 'Blocked';
  if (online) return 'Connected';
  if (asked) return asked === 'waiting' ? 'Asked' : 'Said no';
  return lastSeen ? `Seen ${when(lastSeen)}` : 'Not met yet';
}

@Component({
  selector: 'tl-contact-list',
  imports: [Avatar, CopyField, Icon, NetworkStatus, Tool],
  templateUrl: './contact-list.html',
  styles:
    'tl-icon { --icon: 14px; margin-left: 5px; color: var(--accent); vertical-align: -2px } form .row { align-items: flex-end }',
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ContactList {
  private readonly workspace = inject(Workspace);
  protected readonly commands = inject(ContactCommands);
  protected readonly sharing = inject(Sharing);
  protected readonly peerId = formatPeerId(this.workspace.device.id);
  protected readonly error = signal('');

  protected readonly groups = current(
    [this.workspace.contacts.rows$, this.workspace.network.state$, this.workspace.membership.grants.rows$],
    () => {
      const { library, membership, contacts, network } = this.workspace;
      const rows = contacts
        .all()
        .filter(({ removed, blocked }) => blocked || !removed)
        .map((contact) => {
          const online = network.state$.value.connected.includes(contact.id);
          const shared = library
            .active()
            .filter(({ id }) => membership.roleOf(id) && membership.roleOf(id, contact.id));
          return {
            ...contact,
            name: nameOf(contact),
            online,
            status: statusOf(contact, online),
            notebooks: shared.map(({ name }) => notebookLabel(name)).join(', '),
          };
        })
        .sort((a, b) => Number(b.online) - Number(a.online) || a.name.localeCompare(b.name));
      return [rows.filter((row) => !isOwnDevice(row)), rows.filter(isOwnDevice)];
    },
  );

  protected add(field: HTMLInputElement): void {
    const { bus, device, contacts } = this.workspace;
    try {
      const peer = parsePeerId(field.value);
      if (peer === device.id) throw new Error('That is this device’s own peer ID.');
      const name = contacts.get(peer)?.name || formatPeerId(peer).slice(0, 9);
      bus.dispatch({
        type: 'contact.change',
        peer,
        values: { name, asked: 'waiting', removed: false, blocked: false },
      });
      field.value = '';
      this.error.set('');
    } catch (error) {
      // Shown under the field.
      this.error.set(messageOf(error));
    }
  }
}
