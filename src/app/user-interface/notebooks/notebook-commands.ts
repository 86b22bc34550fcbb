import { inject, Injectable } from '@angular/core';
import { Router } from '@angular/router';
import { randomId } from '../../core/bytes/ids';
import { mayWrite, newNotebookId } from '../../core/identity/grant';
import { notebookLabel } from '../../core/notebook/library';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import type { MenuGroups } from '../../widgets/menu-item';
import { Menus } from '../../widgets/menus';
import { Notices } from '../../widgets/notices';
import { Transfers } from '../interchange/transfers';
import { Place } from '../place/place';

/** What can be done to a whole notebook, from wherever it is listed. */
@Injectable({ providedIn: 'root' })
export class NotebookCommands {
  private readonly workspace = inject(Workspace);
  private readonly bus = this.workspace.bus;
  private readonly dialogs = inject(Dialogs);
  private readonly menus = inject(Menus);
  private readonly notices = inject(Notices);
  private readonly place = inject(Place);
  private readonly transfers = inject(Transfers);
  private readonly router = inject(Router);

  async create(): Promise<void> {
    const name = await this.dialogs.ask({ heading: 'New notebook', label: 'Name', action: 'Create' });
    if (name === null) return;
    const notebook = newNotebookId(this.workspace.device.id);
    const page = randomId();
    this.bus.dispatch({ type: 'notebook.create', notebook, name: notebookLabel(name), page });
    this.place.open(notebook, page);
  }

  showMenu(event: Event, notebook: string): void {
    this.menus.open(event, this.itemsFor(notebook));
  }

  itemsFor(notebook: string): MenuGroups {
    const { library, membership } = this.workspace;
    const active = library.active();
    const index = active.findIndex(({ id }) => id === notebook);
    return [
      [
        mayWrite(membership.roleOf(notebook)) && {
          label: 'Rename',
          icon: 'edit',
          run: () => void this.rename(notebook),
        },
        { label: 'Duplicate', icon: 'copy', run: () => this.duplicate(notebook) },
      ],
      [
        { label: 'Move up', icon: 'up', disabled: index < 1, run: () => this.move(notebook, index - 1) },
        {
          label: 'Move down',
          icon: 'down',
          disabled: index === active.length - 1,
          run: () => this.move(notebook, index + 1),
        },
      ],
      [
        {
          label: 'Files',
          icon: 'attachment',
          run: () => void this.router.navigate(['/n', notebook, 'files']),
        },
        ...this.transfers.exportItems(notebook, null),
      ],
      [{ label: 'Move to trash', icon: 'trash', run: () => this.trash(notebook) }],
    ];
  }

  duplicate(notebook: string): void {
    this.bus.dispatch({
      type: 'notebook.duplicate',
      notebook,
      copy: newNotebookId(this.workspace.device.id),
    });
    void this.router.navigate(['/notebooks']);
  }

  move(notebook: string, index: number): void {
    this.bus.dispatch({ type: 'notebook.move', notebook, index });
  }

  restore(notebook: string): void {
    this.bus.dispatch({ type: 'notebook.trash', notebook, trashed: false });
  }

  private async rename(notebook: string): Promise<void> {
    const value = this.workspace.library.get(notebook)?.name;
    const name = await this.dialogs.ask({
      heading: 'Rename notebook',
      label: 'Name',
      action: 'Rename',
      value,
    });
    if (name) this.bus.dispatch({ type: 'notebook.rename', notebook, name });
  }

  private trash(notebook: string): void {
    if (this.place.notebook() === notebook) void this.router.navigate(['/notebooks']);
    this.bus.dispatch({ type: 'notebook.trash', notebook, trashed: true });
    this.notices.say('The notebook is in the trash on this device.', {
      label: 'Undo',
      run: () => this.restore(notebook),
    });
  }
}
