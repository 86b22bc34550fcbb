import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import type { Grant } from '../../core/identity/membership';
import { formatPeerId } from '../../core/identity/peer-id';
import { notebookLabel } from '../../core/notebook/library';
import { Workspace } from '../../core/workspace';
import { Avatar } from '../../widgets/avatar';

@Component({
  selector: 'tl-join-requests',
  imports: [Avatar],
  template: `
    @for (request of network().requests; track request.peer) {
      <div class="floating stack" role="alert">
        <div class="row">
          <tl-avatar [person]="request" />
          <div class="grow">
            <div class="clip">
              <strong
                ><bdi>{{ request.name }}</bdi></strong
              >
              asks to join
            </div>
            <small class="quiet">{{ formatPeerId(request.peer) }}</small>
          </div>
        </div>
        <select #notebook class="input" aria-label="Notebook to let them into">
          @for (id of request.notebooks; track id) {
            <option [value]="id">{{ nameOf(id) }}</option>
          }
        </select>
        <div class="row wrap">
          <button
            class="button primary"
            type="button"
            (click)="allow(request.peer, notebook.value, 'editor')"
          >
            Allow editing
          </button>
          <button class="button" type="button" (click)="allow(request.peer, notebook.value, 'viewer')">
            Allow viewing
          </button>
          <button class="button" type="button" (click)="decline(request.peer)">Decline</button>
        </div>
      </div>
    }
  `,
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
  protected readonly formatPeerId = formatPeerId;

  protected nameOf(notebook: string): string {
    return notebookLabel(this.workspace.library.get(notebook)?.name ?? '');
  }

  protected allow(peer: string, notebook: string, role: Grant['role']): void {
    this.workspace.bus.dispatch({ type: 'join.allow', peer, notebook, role });
  }

  protected decline(peer: string): void {
    this.workspace.bus.dispatch({ type: 'join.decline', peer });
  }
}
