import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { RouterLink } from '@angular/router';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { Icon } from '../../widgets/icon';
import { Notices } from '../../widgets/notices';
import { NodeCommands } from '../page-tree/node-commands';
import { Place } from '../place/place';
import { confirmErasing } from './confirm-erasing';

const CHANGED =
  'Someone changed it while you were being asked, so nothing has been deleted yet. You can keep it and look first. ';

@Component({
  selector: 'tl-trash-screen',
  imports: [Icon, RouterLink],
  template: `
    <h1>Trash</h1>
    <p class="quiet">
      {{ items().length ? 'These are kept, with all that is in them.' : 'Nothing is here.' }}
      Pages and sections that any member removes can be restored from this list.
    </p>
    <ul class="list">
      @for (item of items(); track item.id) {
        <li>
          <tl-icon class="quiet" [name]="item.kind" />
          <span class="grow clip">
            @if (item.kind === 'section') {
              {{ item.label }}
            } @else {
              <a [routerLink]="['/n', place.notebook(), item.id]">{{ item.label }}</a>
            }
            <small class="clip">{{ item.from }}</small>
          </span>
          @if (place.editable()) {
            <button class="button" type="button" (click)="nodes.restore(item.id)">Restore</button>
            <button class="button danger" type="button" (click)="erase(item)">Delete forever</button>
          }
        </li>
      }
    </ul>
  `,
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TrashScreen {
  private readonly bus = inject(Workspace).bus;
  private readonly notices = inject(Notices);
  private readonly dialogs = inject(Dialogs);
  protected readonly place = inject(Place);
  protected readonly nodes = inject(NodeCommands);

  protected readonly items = computed(() => {
    const outline = this.place.outline();
    if (!outline) return [];
    return outline.tree.trash().map(({ id, kind, parent }) => {
      const from = [
        this.place.notebookName(),
        ...outline.tree.pathTo(parent).map((node) => outline.labelOf(node.id)),
      ];
      return { id, kind, label: outline.labelOf(id), from: from.join(' / ') };
    });
  });

  protected async erase({ id: node, label }: { id: string; label: string }): Promise<void> {
    const summary =
      'It leaves the notebook, for every member, and comes back only if someone has made changes to it that have not reached you. This device keeps no new version of it. ' +
      'It remains in commits, drafts and checkpoints that already hold it, until those are pruned in Settings, on each device for its own checkpoints. It also remains in backups and exports, on devices that never connect again, and for a time in the logs of other devices and servers.';
    const scope = this.place.scope();
    // What arrives while the question is open has not been seen, so the question is put again.
    for (let [asking, news] = [true, '']; asking; news = CHANGED) {
      const before = this.nodesIn(node).join();
      const changed = new Set<string>();
      const watching = this.bus
        .on('change')
        .subscribe(({ document: key }) => key.notebook === scope.notebook && changed.add(key.document));
      const confirmed = await confirmErasing(this.dialogs, label, news + summary);
      watching.unsubscribe();
      if (!confirmed) return;
      asking = this.nodesIn(node).join() !== before || this.nodesIn(node).some((id) => changed.has(id));
    }
    this.bus.dispatch({ type: 'history.erase', ...scope, node });
    // This also takes away the offer to undo the trashing.
    this.notices.say('Deleted forever.');
  }

  private nodesIn(root: string): string[] {
    return (
      this.place
        .tree()
        ?.within(root)
        .map(({ id }) => id) ?? []
    );
  }
}
