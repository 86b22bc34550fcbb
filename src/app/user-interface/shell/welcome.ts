import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { ActivatedRoute, RouterLink } from '@angular/router';
import { newNotebookId } from '../../core/identity/grant';
import { importBundle } from '../../core/interchange/import-bundle';
import { notebookLabel } from '../../core/notebook/library';
import { Workspace } from '../../core/workspace';
import { Icon } from '../../widgets/icon';
import { Transfers } from '../interchange/transfers';
import { NotebookCommands } from '../notebooks/notebook-commands';
import { Place } from '../place/place';
import { appleStorage } from '../safari/apple-storage';
import { MovingGuide } from '../safari/moving-guide';
import { Sharing } from '../sharing/sharing';

@Component({
  selector: 'tl-welcome',
  imports: [Icon, RouterLink],
  templateUrl: './welcome.html',
  styleUrl: './welcome.scss',
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Welcome {
  private readonly workspace = inject(Workspace);
  private readonly place = inject(Place);
  protected readonly notebooks = inject(NotebookCommands);
  protected readonly transfers = inject(Transfers);
  protected readonly sharing = inject(Sharing);
  protected readonly guide = inject(MovingGuide);
  protected readonly apple = appleStorage();
  protected readonly notebookLabel = notebookLabel;
  protected readonly active = computed(() => this.place.notebooks().filter(({ trashed }) => !trashed));

  constructor() {
    inject(ActivatedRoute)
      .paramMap.pipe(takeUntilDestroyed())
      .subscribe((parameters) => {
        if (parameters.has('invitation')) void this.sharing.join(location.href);
      });
  }

  protected openSample(): void {
    const { workspace } = this;
    const notebook = newNotebookId(workspace.device.id);
    const open = async (): Promise<void> => {
      const failure = await importBundle(
        workspace.bus,
        notebook,
        await (await import('./sample-notebook')).sampleNotebook(),
      );
      if (failure) throw new Error(failure);
      this.place.open(notebook);
    };
    open().catch((error) => workspace.bus.report(error));
  }
}
