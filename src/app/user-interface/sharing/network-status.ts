import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Workspace } from '../../core/workspace';

const WORDS = {
  offline: 'You are working offline. Your changes are kept here, and merge when you go back online.',
  idle: 'Nothing is shared yet, so Twinleaf contacts no server.',
  connecting: 'Contacting the signalling server…',
  online: 'Online: other devices can reach this one.',
  unreachable:
    'The signalling server cannot be reached, so no new connection can be made. Your notes are safe here, and Twinleaf keeps trying.',
};

/** One sentence on whether this device can be reached. */
@Component({
  selector: 'tl-network-status',
  template: `
    <span class="dot" [class.on]="state() === 'online'" [class.bad]="state() === 'unreachable'"></span>
    <span>{{ words[state()] }}</span>
  `,
  styles: ':host { display: flex; align-items: baseline; gap: 8px }',
  host: { class: 'quiet', 'aria-live': 'polite' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NetworkStatus {
  private readonly workspace = inject(Workspace);
  private readonly network = toSignal(this.workspace.network.state$, { requireSync: true });
  private readonly settings = toSignal(this.workspace.settings.values$, { requireSync: true });
  protected readonly words = WORDS;
  protected readonly state = computed(() =>
    this.settings().offline ? 'offline' : this.network().signalling,
  );
}
