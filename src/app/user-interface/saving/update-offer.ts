import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Workspace } from '../../core/workspace';
import { OfflineCopy } from '../site/offline-copy';

@Component({
  selector: 'tl-update-offer',
  template: `
    @if (outdated() || superseded()) {
      <div class="banner" role="alert">
        <span>{{
          superseded()
            ? 'A newer Twinleaf is open in another tab, so this one can only read.'
            : 'A new version of Twinleaf is ready.'
        }}</span>
        <button class="button primary" type="button" [disabled]="waiting()" (click)="update()">
          {{ waiting() ? 'Saving first…' : 'Update now' }}
        </button>
      </div>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class UpdateOffer {
  private readonly workspace = inject(Workspace);
  protected readonly outdated = inject(OfflineCopy).outdated;
  protected readonly superseded = toSignal(this.workspace.database.superseded$);
  protected readonly waiting = signal(false);

  protected async update(): Promise<void> {
    this.waiting.set(true);
    // A tab that can no longer write has passed its changes to the newer one.
    if (!this.superseded()) await this.workspace.saved();
    location.reload();
  }
}
