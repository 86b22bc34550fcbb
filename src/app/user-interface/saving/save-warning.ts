import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { map } from 'rxjs';
import { Workspace } from '../../core/workspace';
import { download } from '../../widgets/download';
import { Icon } from '../../widgets/icon';

@Component({
  selector: 'tl-save-warning',
  imports: [Icon],
  template: `
    @if (cause(); as cause) {
      <div class="banner danger" role="alert">
        <tl-icon name="warning" />
        <span>
          <strong>Your latest changes are not on disk.</strong> {{ cause }} They are still in this tab, so
          keep it open. Twinleaf keeps trying.
        </span>
        <button class="button" type="button" (click)="rescue()">
          <tl-icon name="download" />Download them
        </button>
      </div>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SaveWarning {
  private readonly workspace = inject(Workspace);
  // Worked out before it is a signal, because the state changes twice for each key.
  protected readonly cause = toSignal(
    this.workspace.saveState$.pipe(
      map((state) => {
        if (state.kind !== 'failing') return null;
        return state.full
          ? 'This device’s storage is full: free some space.'
          : `The browser reports: “${state.cause}”`;
      }),
    ),
  );

  protected async rescue(): Promise<void> {
    const { unsavedPages } = await import('./unsaved-pages');
    download(await unsavedPages(this.workspace), 'Twinleaf unsaved pages.md');
  }
}
