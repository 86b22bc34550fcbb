import { ChangeDetectionStrategy, Component, computed, inject, output } from '@angular/core';
import { RouterLink, RouterLinkActive } from '@angular/router';
import { notebookLabel } from '../../core/notebook/library';
import { Icon } from '../../widgets/icon';
import { keyLabel } from '../../widgets/keys';
import { Menus } from '../../widgets/menus';
import { Tool } from '../../widgets/tool';
import { Transfers } from '../interchange/transfers';
import { NotebookCommands } from '../notebooks/notebook-commands';
import { NodeCommands } from '../page-tree/node-commands';
import { PageTree } from '../page-tree/page-tree';
import { Place } from '../place/place';
import { Sharing } from '../sharing/sharing';

@Component({
  selector: 'tl-side-navigation',
  imports: [Icon, PageTree, RouterLink, RouterLinkActive, Tool],
  templateUrl: './side-navigation.html',
  styleUrl: './side-navigation.scss',
  host: { role: 'navigation', 'aria-label': 'Main' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SideNavigation {
  private readonly menus = inject(Menus);
  protected readonly place = inject(Place);
  protected readonly notebooks = inject(NotebookCommands);
  protected readonly nodes = inject(NodeCommands);
  protected readonly transfers = inject(Transfers);
  protected readonly sharing = inject(Sharing);
  protected readonly notebookLabel = notebookLabel;
  protected readonly active = computed(() => this.place.notebooks().filter(({ trashed }) => !trashed));
  readonly searching = output();
  protected readonly searchKeys = keyLabel('Mod-k');
  protected readonly favourites = computed(() => {
    const outline = this.place.outline();
    return this.nodes
      .starred()
      .filter(
        ({ notebook, page }) =>
          notebook === this.place.notebook() && outline?.tree.get(page) && !outline.tree.isInTrash(page),
      )
      .map(({ page }) => ({ page, title: outline?.labelOf(page) }));
  });
  protected readonly screens = [
    { path: '/', label: 'Welcome', icon: 'home' },
    { path: '/notebooks', label: 'Notebooks', icon: 'notebooks' },
    { path: '/tasks', label: 'Tasks', icon: 'tasks' },
    { path: '/contacts', label: 'Contacts', icon: 'contacts' },
    { path: '/servers', label: 'Servers', icon: 'server' },
    { path: '/settings', label: 'Settings', icon: 'settings' },
  ] as const;

  protected switchNotebook(event: Event): void {
    const items = this.active().map(({ id, name }) => ({
      label: notebookLabel(name),
      icon: 'notebook' as const,
      checked: id === this.place.notebook(),
      run: () => this.place.open(id),
    }));
    this.menus.open(event, [items]);
  }
}
