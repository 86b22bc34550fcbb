import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { SwUpdate } from '@angular/service-worker';
import { filter, fromEvent, interval, map, merge, throttleTime } from 'rxjs';
import { Workspace } from '../../core/workspace';

const CHECK_EVERY_MS = 60 * 60 * 1000;

@Component({
  selector: 'tl-update-offer',
  template: `
    @if (offered()) {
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
  private readonly updates = inject(SwUpdate);
  protected readonly superseded = toSignal(this.workspace.database.superseded$);
  protected readonly waiting = signal(false);
  protected readonly offered = toSignal(
    merge(
      this.updates.versionUpdates.pipe(filter(({ type }) => type === 'VERSION_READY')),
      this.updates.unrecoverable,
      this.workspace.database.superseded$.pipe(filter(Boolean)),
    ).pipe(map(() => true)),
  );

  constructor() {
    if (!this.updates.isEnabled) return;
    // An installed app may stay open for weeks. A check that fails is simply made again.
    merge(
      interval(CHECK_EVERY_MS),
      fromEvent(window, 'online'),
      fromEvent(window, 'focus').pipe(throttleTime(CHECK_EVERY_MS)),
    ).subscribe(() => this.updates.checkForUpdate().catch(() => undefined));
  }

  protected async update(): Promise<void> {
    this.waiting.set(true);
    // A tab that can no longer write has passed its changes to the newer one.
    if (!this.superseded()) await this.workspace.saved();
    location.reload();
  }
}
