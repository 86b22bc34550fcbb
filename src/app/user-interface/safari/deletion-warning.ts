import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { Place } from '../place/place';
import { appleStorage } from './apple-storage';
import { MovingGuide } from './moving-guide';

const KEY = 'twinleaf.deletion-warning.1';
const QUIET_MS = 30 * 86_400_000;

/** Tells of Safari's seven days as soon as there is something to lose. */
@Component({
  selector: 'tl-deletion-warning',
  template: `
    @if (due() && place.notebooks().length) {
      <div class="banner warning unprinted">
        <span>
          Safari and other browsers on iPhone and iPad can delete your notes after seven days of browsing
          without using Twinleaf.
        </span>
        <button class="button" type="button" (click)="guide.open()">Keep them safe</button>
        <button class="button" type="button" (click)="dismiss()">Dismiss</button>
      </div>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class DeletionWarning {
  protected readonly place = inject(Place);
  protected readonly guide = inject(MovingGuide);
  protected readonly due = signal(appleStorage() === 'tab' && Date.now() > quietUntil());

  protected dismiss(): void {
    this.due.set(false);
    try {
      localStorage.setItem(KEY, String(Date.now() + QUIET_MS));
    } catch {
      // The warning merely comes back at the next start.
    }
  }
}

function quietUntil(): number {
  try {
    return Number(localStorage.getItem(KEY)) || 0;
  } catch {
    // Then it was never dismissed.
    return 0;
  }
}
