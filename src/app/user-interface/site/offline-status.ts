import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { Icon } from '../../widgets/icon';
import { OfflineCopy } from './offline-copy';

const WORDS = {
  impossible: { icon: 'info', text: 'Needs a connection to open' },
  nothing: { icon: 'waiting', text: 'Not ready for offline use yet' },
  writing: { icon: 'waiting', text: 'Writing works offline' },
  everything: { icon: 'check', text: 'Ready to work offline' },
} as const;

/** How much of the app would work with no connection. */
@Component({
  selector: 'tl-offline-status',
  imports: [Icon],
  template: `
    <tl-icon [name]="words().icon" />
    <span>{{ words().text }}</span>
    @if (copy.readiness() === 'writing') {
      <span aria-hidden="true">· {{ copy.fetching() ? copy.percent() + '% stored' : 'the rest waits' }}</span>
    }
  `,
  styles: `
    :host {
      display: flex;
      align-items: center;
      gap: 4px;
      color: var(--quiet);
      font-size: 12px;
    }
    tl-icon {
      margin-right: 2px;
    }
  `,
  host: { role: 'status', 'aria-label': 'Offline use' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class OfflineStatus {
  protected readonly copy = inject(OfflineCopy);
  protected readonly words = computed(() => WORDS[this.copy.readiness()]);
}
