import { inject, Injectable } from '@angular/core';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';

/** Opens the guide to moving notes from Safari into the installed app. Its code is loaded then. */
@Injectable({ providedIn: 'root' })
export class MovingGuide {
  private readonly dialogs = inject(Dialogs);
  private readonly bus = inject(Workspace).bus;

  open(): void {
    import('./moving-dialog')
      .then(({ MovingDialog }) =>
        this.dialogs.open(MovingDialog, null, { width: '520px', autoFocus: 'dialog' }),
      )
      .catch((error) => this.bus.report(error));
  }
}
