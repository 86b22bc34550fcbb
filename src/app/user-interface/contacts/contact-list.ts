import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { formatPeerId } from '../../core/identity/peer-id';
import { notebookLabel } from '../../core/notebook/library';
import { Workspace } from '../../core/workspace';
import { Avatar } from '../../widgets/avatar';
import { CopyField } from '../sharing/copy-field';
import { Sharing } from '../sharing/sharing';

@Component({
  selector: 'tl-contact-list',
  imports: [Avatar, CopyField],
  template: `
    <h1>Contacts</h1>
    @if (!contacts().length) {
      <p class="quiet">
        People appear here once you share a notebook with them. Open a notebook and press Share.
      </p>
    }
    <ul class="list">
      @for (contact of contacts(); track contact.id) {
        <li>
          <tl-avatar [person]="contact" />
          <span class="grow clip"
            ><bdi>{{ contact.name }}</bdi
            ><small class="clip">{{ contact.notebooks }}</small></span
          >
          <span class="quiet">{{ contact.online ? 'Connected' : contact.seen }}</span>
          <span class="dot" [class.on]="contact.online"></span>
        </li>
      }
    </ul>
    <h2>This device</h2>
    <tl-copy-field label="Your peer ID" [value]="peerId" />
  `,
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ContactList {
  private readonly workspace = inject(Workspace);
  private readonly network = inject(Sharing).network;
  private readonly rows = toSignal(this.workspace.contacts.rows$, { requireSync: true });
  protected readonly peerId = formatPeerId(this.workspace.device.id);

  protected readonly contacts = computed(() => {
    const { library, membership } = this.workspace;
    return this.rows()
      .map((contact) => ({
        ...contact,
        online: this.network().connected.includes(contact.id),
        seen: new Date(contact.lastSeen).toLocaleString(undefined, {
          dateStyle: 'medium',
          timeStyle: 'short',
        }),
        notebooks: library
          .active()
          .filter(({ id }) => membership.roleOf(id, contact.id))
          .map(({ name }) => notebookLabel(name))
          .join(', '),
      }))
      .sort((a, b) => a.name.localeCompare(b.name));
  });
}
