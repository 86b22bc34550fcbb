import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { timer, startWith } from 'rxjs';
import { mayWrite } from '../../core/identity/grant';
import { Workspace } from '../../core/workspace';
import { current } from '../../widgets/current';
import { Mirroring } from './mirroring';
import { Transfers } from './transfers';

const DAY_MS = 86_400_000;
const [REMIND_AFTER_MS, QUIET_MS] = [3 * DAY_MS, 14 * DAY_MS];

@Component({
  selector: 'tl-backup-banners',
  template: `
    @if (mirroring.locked() || mirroring.error()) {
      <div class="banner warning">
        <span
          >The copy in “{{ mirroring.folder()?.name }}” is not being kept up to date.
          {{ mirroring.error() || 'The browser asks for your permission again.' }}</span
        >
        <button class="button" type="button" (click)="mirroring.resume()">Resume</button>
        <button class="button" type="button" (click)="mirroring.stop()">Stop keeping it</button>
      </div>
    } @else if (due()) {
      <div class="banner warning">
        <span>Some of your notes exist only in this browser. If its data is cleared, they are gone.</span>
        <button class="button" type="button" (click)="transfers.backUp()">Back up now</button>
        <button class="button" type="button" (click)="postpone()">Later</button>
      </div>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BackupBanners {
  private readonly workspace = inject(Workspace);
  protected readonly mirroring = inject(Mirroring);
  protected readonly transfers = inject(Transfers);

  protected readonly due = current(
    [this.workspace.safekeeping.changes$, timer(0, DAY_MS / 24).pipe(startWith(0))],
    () => {
      const { safekeeping, library, copies, membership } = this.workspace;
      const { changedSince, quietUntil } = safekeeping.values;
      const alone = library
        .active()
        .some(({ id }) => mayWrite(membership.roleOf(id)) && !copies.of(id).length);
      return alone && changedSince > 0 && Date.now() > Math.max(changedSince + REMIND_AFTER_MS, quietUntil);
    },
  );

  protected postpone(): void {
    this.workspace.bus.dispatch({
      type: 'safekeeping.change',
      values: { quietUntil: Date.now() + QUIET_MS },
    });
  }
}
