import { ChangeDetectionStrategy, Component, computed, effect, inject, untracked } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { mayWrite } from '../../core/identity/grant';
import { departuresIn, removedFrom } from '../../core/notebook/departures';
import { Workspace } from '../../core/workspace';
import { Icon } from '../../widgets/icon';
import { NotLoaded } from '../../widgets/not-loaded';
import { UnsentReminder } from '../comments/unsent-reminder';
import { NotebookCommands } from '../notebooks/notebook-commands';
import { NodeCommands } from '../page-tree/node-commands';
import { NotFound } from '../place/not-found';
import { Place } from '../place/place';
import { PageHost } from './page-host';

const LARGE = 1000;

/** A notebook's main area: the page in the address, or else the one that was open last. */
@Component({
  selector: 'tl-notebook-screen',
  imports: [Icon, NotFound, NotLoaded, PageHost, UnsentReminder],
  templateUrl: './notebook-screen.html',
  styles: `
    :host {
      display: flex;
      flex-direction: column;
      height: 100%;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NotebookScreen {
  protected readonly place = inject(Place);
  protected readonly nodes = inject(NodeCommands);
  protected readonly notebooks = inject(NotebookCommands);
  private readonly allUnsent = toSignal(inject(Workspace).unsent.all$, { requireSync: true });
  protected readonly unsent = computed(() =>
    this.allUnsent().filter(
      ({ slot, body }) => slot.notebook === this.place.notebook() && slot.kind !== 'commit' && body.trim(),
    ),
  );
  private readonly copies = inject(Workspace).copies;
  protected readonly stranded = computed(
    () => !mayWrite(this.place.role()) && this.copies.isAhead(this.place.notebook() ?? ''),
  );
  protected readonly trashNote = computed(() => {
    const outline = this.place.outline();
    const departure = outline && departuresIn(outline).get(this.place.page() ?? '');
    const [fact, promise] = departure?.moved
      ? [
          `${departure.by} moved this page to another notebook, and this original is in the trash.`,
          'Writing here brings it back.',
        ]
      : ['This page is in the trash.', 'What you write here is kept until it is deleted forever.'];
    return this.place.editable() ? `${fact} ${promise}` : fact;
  });
  protected readonly absence = computed(() => {
    const [outline, page] = [this.place.outline(), this.place.page() ?? ''];
    if (!outline || !removedFrom(outline).includes(page))
      return 'This notebook has no such page, or the page has not reached this device yet.';
    return `${departuresIn(outline).get(page)?.by || 'Someone'} deleted this page forever. Any earlier version that this device has is in History, under “The whole notebook”.`;
  });

  constructor() {
    const { bus, views } = inject(Workspace);
    effect(() => {
      const notebook = this.place.notebook();
      const tree = this.place.tree();
      const page = this.place.page();
      const shown = this.place.shown();
      if (!notebook || !tree) return;
      untracked(() => {
        if (page)
          return bus.dispatch({
            type: 'view.change',
            notebook,
            values: { page, preview: shown && tree.size > LARGE ? shown : undefined },
          });
        const last = tree.get(views.of(notebook).page);
        const next = last && !tree.isInTrash(last.id) ? last : tree.firstPage();
        if (next) this.place.open(notebook, next.id, true);
      });
    });
  }
}
