import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Workspace } from '../../core/workspace';

@Component({
  selector: 'tl-loss-warning',
  template: `
    @if (cause(); as cause) {
      <div class="banner warning" role="alert">
        <span>
          The browser has erased the notes that it held, and reports: “{{ cause }}”. To get them back, import
          a backup, sign in to your server, pair with another of your devices, or join a member’s copy.
        </span>
        <button class="button" type="button" (click)="erased$.next(null)">Dismiss</button>
      </div>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class LossWarning {
  protected readonly erased$ = inject(Workspace).database.erased$;
  protected readonly cause = toSignal(this.erased$);
}
