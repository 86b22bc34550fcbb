import { ChangeDetectionStrategy, Component, ElementRef, inject } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { debounce, distinctUntilChanged, of, timer } from 'rxjs';
import { Workspace } from '../../core/workspace';

const WORDS = { saved: 'Saved', saving: 'Saving…', failing: 'Cannot save' };
/** So that the word does not flicker between keystrokes. */
const SETTLE_MS = 300;

@Component({
  selector: 'tl-save-status',
  template: '',
  styles: `
    :host {
      flex: none;
      padding: 0 8px;
      color: var(--quiet);
      font-size: 13px;
    }
    :host([data-state='failing']) {
      color: var(--danger);
      font-weight: 600;
    }
  `,
  // It would speak at every pause in typing. A failure has an alert of its own.
  host: { role: 'status', 'aria-label': 'Save status', 'aria-live': 'off', title: 'On this device' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SaveStatus {
  constructor() {
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    inject(Workspace)
      .saveState$.pipe(
        debounce(({ kind }) => (kind === 'saved' && host.textContent ? timer(SETTLE_MS) : of(0))),
        distinctUntilChanged((a, b) => a.kind === b.kind),
        takeUntilDestroyed(),
      )
      // Written directly: waiting for change detection would leave "Saved" standing over an unsaved change.
      .subscribe(({ kind }) => {
        host.textContent = WORDS[kind];
        host.dataset['state'] = kind;
      });
  }
}
