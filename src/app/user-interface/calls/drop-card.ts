import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { sizeLabel } from '../../core/bytes/size-label';
import { nameOf } from '../../core/identity/contacts';
import type { Drop } from '../../core/peers/state/network-state';
import { Workspace } from '../../core/workspace';
import { download } from '../../widgets/download';

@Component({
  selector: 'tl-drop-card',
  template: `
    @let now = drop();
    <div class="row">
      <strong class="grow clip"
        ><bdi>{{ now.name }}</bdi></strong
      ><small class="quiet">{{ size() }}</small>
    </div>
    <p class="quiet" role="status">{{ words() }}</p>
    @if (now.phase === 'moving') {
      <progress [attr.aria-label]="now.name" [max]="now.size" [value]="now.moved"></progress>
    }
    <div class="row end">
      @if (now.incoming && now.phase === 'offered') {
        <button class="button" type="button" (click)="answer(false)">Refuse file</button>
        <button class="button primary" type="button" (click)="answer(true)">Accept file</button>
      } @else {
        <button class="button" type="button" (click)="answer(false)">
          {{
            now.phase === 'offered' || now.phase === 'moving' ? 'Cancel' : now.file ? 'Discard' : 'Dismiss'
          }}
        </button>
      }
      @if (now.file; as file) {
        <button class="button primary" type="button" (click)="save(file)">Save file</button>
      }
    </div>
  `,
  styles: ':host { gap: 6px } progress { width: 100% }',
  host: { class: 'floating stack', role: 'group', 'aria-label': 'File' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class DropCard {
  readonly drop = input.required<Drop>();

  private readonly workspace = inject(Workspace);
  protected readonly size = computed(() => sizeLabel(this.drop().size));
  protected readonly words = computed(() => {
    const { peer, incoming, phase } = this.drop();
    const contact = this.workspace.contacts.get(peer);
    const name = contact ? nameOf(contact) : 'A contact';
    return {
      offered: incoming ? `${name} wants to send you this.` : `Waiting for ${name} to accept it.`,
      moving: incoming ? `Arriving from ${name}…` : `Sending to ${name}…`,
      done: incoming ? 'It has arrived, and its hash is verified.' : `${name} has received it intact.`,
      declined: `${name} refused it.`,
      cancelled: `${name} cancelled it.`,
      failed: 'It did not arrive intact, or the connection broke. It has to be sent again.',
    }[phase];
  });

  protected answer(accepted: boolean): void {
    this.workspace.bus.dispatch({ type: 'network.drop answer', id: this.drop().id, accepted });
  }

  protected save(file: Blob): void {
    download(new Blob([file], { type: 'application/octet-stream' }), this.drop().name);
    this.answer(false);
  }
}
