import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { MatSlideToggle } from '@angular/material/slide-toggle';
import { Workspace } from '../../core/workspace';
import { DialogFrame } from '../../widgets/dialog-frame';
import { Place } from '../shell/place';
import { MemberList } from './member-list';
import { NetworkStatus } from './network-status';

@Component({
  selector: 'tl-connection-panel',
  imports: [DialogFrame, MatSlideToggle, MemberList, NetworkStatus],
  template: `
    <tl-dialog heading="Connection">
      <mat-slide-toggle
        hideIcon
        disableRipple
        [checked]="settings().offline"
        (change)="workOffline($event.checked)"
      >
        Work offline
      </mat-slide-toggle>
      <tl-network-status />
      @if (place.notebook(); as notebook) {
        <tl-member-list [notebook]="notebook" />
      }
    </tl-dialog>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ConnectionPanel {
  private readonly workspace = inject(Workspace);
  protected readonly place = inject(Place);
  protected readonly settings = toSignal(this.workspace.settings.values$, { requireSync: true });

  protected workOffline(offline: boolean): void {
    this.workspace.bus.dispatch({ type: 'settings.change', values: { offline } });
  }
}
