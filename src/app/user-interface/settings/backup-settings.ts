import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { Workspace } from '../../core/workspace';
import { current } from '../../widgets/current';
import { when } from '../../widgets/when';
import { Mirroring } from '../interchange/mirroring';
import { Transfers } from '../interchange/transfers';

@Component({
  selector: 'tl-backup-settings',
  template: `
    <p>
      {{
        backedUp()
          ? 'The last backup was made ' + when(backedUp()) + '.'
          : 'No backup has been made on this device.'
      }}
    </p>
    <div class="row wrap">
      <button class="button" type="button" (click)="transfers.backUp()">Back up everything</button>
      <button class="button" type="button" (click)="transfers.pick()">Restore a backup</button>
    </div>
    @if (mirroring.folder(); as folder) {
      <p class="quiet">
        A Markdown copy and a backup are kept up to date in “{{ folder.name }}”. Changes made there are not
        read back.
      </p>
      <div><button class="button" type="button" (click)="mirroring.stop()">Stop keeping them</button></div>
    } @else if (mirroring.possible) {
      <p class="quiet">
        Twinleaf can keep a Markdown copy and a backup up to date in a folder, such as one that a cloud drive
        carries. They are not encrypted.
      </p>
      <div><button class="button" type="button" (click)="mirroring.choose()">Choose a folder</button></div>
    } @else {
      <p class="quiet">
        This browser does not let Twinleaf keep a copy in a folder. Chrome and Edge on a computer do.
      </p>
    }
  `,
  host: { class: 'stack' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BackupSettings {
  private readonly safekeeping = inject(Workspace).safekeeping;
  protected readonly transfers = inject(Transfers);
  protected readonly mirroring = inject(Mirroring);
  protected readonly when = when;
  protected readonly backedUp = current([this.safekeeping.changes$], () => this.safekeeping.values.backedUp);
}
