import { ChangeDetectionStrategy, Component, computed, inject, input, output } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { RouterLink } from '@angular/router';
import { Workspace } from '../../core/workspace';
import { Commenting } from '../../editor/context/commenting';
import { Following } from '../../editor/context/following';
import { Avatar } from '../../widgets/avatar';
import { follow } from '../../widgets/follow';
import { Icon } from '../../widgets/icon';
import { Menus } from '../../widgets/menus';
import { Tool } from '../../widgets/tool';
import { Viewport } from '../../widgets/viewport';
import { Calling } from '../calls/calling';
import { Panels } from '../place/panels';
import { Place } from '../place/place';
import { CopiesStatus } from '../saving/copies-status';
import { SaveStatus } from '../saving/save-status';
import { Sharing } from '../sharing/sharing';

interface Crumb {
  readonly label: string;
  readonly link: readonly string[] | null;
}

@Component({
  selector: 'tl-top-bar',
  imports: [Avatar, CopiesStatus, Icon, RouterLink, SaveStatus, Tool],
  templateUrl: './top-bar.html',
  styleUrl: './top-bar.scss',
  host: { role: 'banner' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TopBar {
  readonly navigationShown = input.required<boolean>();
  readonly toggleNavigation = output();
  protected readonly place = inject(Place);
  protected readonly panels = inject(Panels);
  private readonly chat = inject(Workspace).chat;
  protected readonly calling = inject(Calling);
  protected readonly inCall = computed(() =>
    this.calling.network().calls.some(({ room }) => room === this.place.notebook()),
  );
  protected readonly unread = follow(
    () => (this.place.notebook() ? this.chat.unread(this.place.notebook() ?? '') : null),
    0,
  );
  protected readonly chatLabel = computed(() => (this.unread() ? `Chat, ${this.unread()} unread` : 'Chat'));
  private readonly menus = inject(Menus);
  protected readonly phone = inject(Viewport).phone;
  protected readonly following = inject(Following);
  protected readonly commenting = inject(Commenting);
  protected readonly commentsOpen = toSignal(this.commenting.open$, { requireSync: true });
  protected readonly sharing = inject(Sharing);
  protected readonly settings = toSignal(inject(Workspace).settings.values$, { requireSync: true });

  protected readonly present = computed(() =>
    this.sharing.peers().filter((peer) => peer.notebook === this.place.notebook()),
  );

  protected readonly crumbs = computed((): Crumb[] => {
    const { place } = this;
    const notebook = place.notebook();
    const outline = place.outline();
    const label = place.label();
    const last = label ? [{ label, link: null }] : [];
    if (!notebook) return last;
    const path = (outline?.tree.pathTo(place.page()) ?? []).map(({ id, kind }) => ({
      label: outline?.labelOf(id) ?? '',
      link: kind !== 'section' ? ['/n', notebook, id] : null,
    }));
    return [{ label: place.notebookName(), link: ['/n', notebook] }, ...path, ...last];
  });

  protected showMore(event: Event, notebook: string): void {
    this.menus.open(event, [
      [
        { label: this.chatLabel(), icon: 'chat', run: () => this.panels.toggle('chat') },
        { label: 'Comments', icon: 'comments', run: () => this.commenting.open$.next(!this.commentsOpen()) },
        { label: 'History', icon: 'history', run: () => this.panels.toggle('history') },
        !this.calling.call() &&
          !this.inCall() && {
            label: 'Start call',
            icon: 'call',
            run: () => this.calling.joinNotebook(notebook),
          },
      ],
    ]);
  }
}
