import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Workspace } from '../../core/workspace';

@Component({
  selector: 'tl-index-status',
  template: '{{ text() }}',
  host: { class: 'quiet', 'aria-live': 'polite' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class IndexStatus {
  private readonly pending = toSignal(inject(Workspace).index.pending$, { requireSync: true });
  protected readonly text = computed(() => {
    const pending = this.pending();
    return pending
      ? `Still reading ${pending < Infinity ? pending.toLocaleString('en') : 'your'} pages, so some may be missing.`
      : '';
  });
}
