import { inject, Injectable } from '@angular/core';
import { randomId } from '../../core/bytes/ids';
import { sizeLabel } from '../../core/bytes/size-label';
import { isOwnDevice, nameOf, verificationCode, type Contact } from '../../core/identity/contacts';
import { notebookLabel } from '../../core/notebook/library';
import { MAX_ATTACHMENT_BYTES } from '../../core/text/model/attachment-url';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { chooseFiles } from '../../widgets/dom';
import { Menus } from '../../widgets/menus';
import { Notices } from '../../widgets/notices';
import { Calling } from '../calls/calling';
import { Inviting, USUAL_TERMS } from '../sharing/inviting';
import { VerifyDialog } from './verify-dialog';

@Injectable({ providedIn: 'root' })
export class ContactCommands {
  private readonly workspace = inject(Workspace);
  private readonly dialogs = inject(Dialogs);
  private readonly menus = inject(Menus);
  private readonly notices = inject(Notices);
  private readonly calling = inject(Calling);
  private readonly inviting = inject(Inviting);

  showMenu(event: Event, contact: Contact): void {
    const { library, membership, network } = this.workspace;
    const { id: peer, blocked, pairing = 0 } = contact;
    const own = isOwnDevice(contact);
    const online = network.state$.value.connected.includes(peer);
    const invitable = library
      .active()
      .filter(
        ({ id }) => online && !own && membership.roleOf(id) === 'owner' && !membership.roleOf(id, peer),
      );
    const invite = (notebook: string): void => {
      this.inviting.create({ ...USUAL_TERMS, notebook, once: true, for: peer });
      this.notices.say(`${nameOf(contact)} is invited to edit.`);
    };
    this.menus.open(event, [
      online
        ? [
            {
              label: 'Call',
              icon: 'call',
              run: () => this.calling.wanted.set({ room: randomId(), with: peer, ringing: true }),
            },
            { label: 'Send a file', icon: 'attachment', run: () => void this.sendFiles(peer) },
          ]
        : [],
      invitable.map(({ id, name }) => ({
        label: `Invite to “${notebookLabel(name)}”`,
        icon: 'share',
        run: () => invite(id),
      })),
      [
        { label: 'Rename', icon: 'edit', run: () => void this.rename(contact) },
        { label: 'Verify', icon: 'verified', run: () => void this.verify(contact) },
      ],
      own
        ? [{ label: 'Unpair', icon: 'unlink', run: () => this.change(peer, { pairing: pairing + 1 }) }]
        : [
            {
              label: blocked ? 'Unblock' : 'Block',
              icon: 'block',
              run: () => this.change(peer, { blocked: !blocked }),
            },
            !blocked && { label: 'Remove', icon: 'trash', run: () => this.remove(contact) },
          ],
    ]);
  }

  private async sendFiles(peer: string): Promise<void> {
    for (const file of await chooseFiles()) {
      if (file.size > MAX_ATTACHMENT_BYTES)
        this.notices.warn(`“${file.name}” is larger than the limit of ${sizeLabel(MAX_ATTACHMENT_BYTES)}.`);
      else
        this.workspace.bus.dispatch({
          type: 'network.drop offer',
          id: randomId(),
          peer,
          name: file.name.slice(-255),
          file,
        });
    }
  }

  private change(peer: string, values: Partial<Contact>): void {
    this.workspace.bus.dispatch({ type: 'contact.change', peer, values });
  }

  private async rename(contact: Contact): Promise<void> {
    const alias = await this.dialogs.ask({
      heading: 'Rename on this device',
      label: 'Name',
      action: 'Rename',
      value: nameOf(contact),
    });
    if (alias !== null) this.change(contact.id, { alias });
  }

  private async verify(contact: Contact): Promise<void> {
    const code = await verificationCode(contact.id, this.workspace.device.id);
    const answer = await this.dialogs.open<'same' | 'different'>(
      VerifyDialog,
      { name: nameOf(contact), code },
      { autoFocus: 'dialog' },
    );
    if (answer) this.change(contact.id, { verified: answer === 'same' });
    if (answer === 'different')
      this.notices.warn(
        'Then this contact is not the device that they hold. Remove it from your notebooks, and block it.',
      );
  }

  private remove(contact: Contact): void {
    const { library, membership } = this.workspace;
    const shared = library
      .active()
      .find(({ id }) => membership.roleOf(id) && membership.roleOf(id, contact.id));
    if (shared)
      return this.notices.say(
        `You are both still in “${notebookLabel(shared.name)}”. Remove them from it, leave it, or block them.`,
      );
    this.change(contact.id, { removed: true });
    this.notices.say(`${nameOf(contact)} is no longer a contact.`, {
      label: 'Undo',
      run: () => this.change(contact.id, { removed: false }),
    });
  }
}
