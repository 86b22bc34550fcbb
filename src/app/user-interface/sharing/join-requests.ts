import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { nameOf } from '../../core/identity/contacts';
import type { Role } from '../../core/identity/grant';
import { formatPeerId } from '../../core/identity/peer-id';
import { notebookLabel } from '../../core/notebook/library';
import { Workspace } from '../../core/workspace';
import { Avatar } from '../../widgets/avatar';

@Component({
  selector: 'tl-join-requests',
  imports: [Avatar],
  templateUrl: './join-requests.html',
  styles: `
    :host {
      --avatar: 34px;
      display: grid;
      gap: 10px;
      width: 100%;

      &:empty {
        display: none;
      }
    }
    .floating {
      min-width: 0;
      padding: 14px;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class JoinRequests {
  private readonly workspace = inject(Workspace);
  protected readonly network = toSignal(this.workspace.network.state$, { requireSync: true });

  protected nameOf(notebook: string): string {
    return notebookLabel(this.workspace.library.get(notebook)?.name ?? '');
  }

  /** The name on a request is whatever its sender chose. This is what this device knows. */
  protected describe(peer: string): string {
    const contact = this.workspace.contacts.get(peer);
    return contact?.lastSeen
      ? `Your ${contact.verified ? 'verified ' : ''}contact ${nameOf(contact)}`
      : formatPeerId(peer);
  }

  protected answer(peer: string, accepted: boolean): void {
    this.workspace.bus.dispatch({ type: 'approach.answer', peer, accepted });
  }

  protected allow(peer: string, notebook: string, role: Role): void {
    this.workspace.bus.dispatch({ type: 'join.allow', peer, notebook, role });
  }

  protected decline(peer: string): void {
    this.workspace.bus.dispatch({ type: 'join.decline', peer });
  }
}
