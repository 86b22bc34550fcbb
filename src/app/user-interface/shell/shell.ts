import {
  ChangeDetectionStrategy,
  Component,
  computed,
  afterRenderEffect,
  ElementRef,
  inject,
  signal,
  viewChild,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { NavigationEnd, Router, RouterOutlet } from '@angular/router';
import { Workspace } from '../../core/workspace';
import { NotLoaded } from '../../widgets/not-loaded';
import { Notices } from '../../widgets/notices';
import { overlays } from '../../widgets/overlays';
import { Viewport } from '../../widgets/viewport';
import { CallWindow } from '../calls/call-window';
import { Calling } from '../calls/calling';
import { ChatPanel } from '../chat/chat-panel';
import { BranchBanner } from '../history/branch-banner';
import { HistoryPanel } from '../history/history-panel';
import { BackupBanners } from '../interchange/backup-banners';
import { receiveFromOutside } from '../interchange/from-outside';
import { Transfers } from '../interchange/transfers';
import { ReturnBanners } from '../notebooks/return-banners';
import { Panels } from '../place/panels';
import { Place } from '../place/place';
import { DeletionWarning } from '../safari/deletion-warning';
import { guardUnsavedChanges } from '../saving/guard-unsaved-changes';
import { LossWarning } from '../saving/loss-warning';
import { SaveWarning } from '../saving/save-warning';
import { StallWarning } from '../saving/stall-warning';
import { UpdateOffer } from '../saving/update-offer';
import { SearchBox } from '../search/search-box';
import { ServerBanners } from '../servers/server-banners';
import { Sharing } from '../sharing/sharing';
import { SharingBanners } from '../sharing/sharing-banners';
import { OfflineStatus } from '../site/offline-status';
import { maintainAppearance } from './appearance';
import { watchLoadFailures } from './load-failures';
import { SideNavigation } from './side-navigation';
import { TopBar } from './top-bar';

const OVERLAYS_AFTER_MS = 800;

@Component({
  selector: 'tl-shell',
  imports: [
    BackupBanners,
    BranchBanner,
    CallWindow,
    ChatPanel,
    DeletionWarning,
    HistoryPanel,
    LossWarning,
    NotLoaded,
    OfflineStatus,
    ReturnBanners,
    RouterOutlet,
    SaveWarning,
    SearchBox,
    ServerBanners,
    SharingBanners,
    SideNavigation,
    StallWarning,
    TopBar,
    UpdateOffer,
  ],
  templateUrl: './shell.html',
  styleUrl: './shell.scss',
  host: {
    '(keydown.escape)': 'drawerOpen.set(false)',
    '(dragover)': 'transfers.drop($event)',
    '(drop)': 'transfers.drop($event)',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Shell {
  private readonly phone = inject(Viewport).phone;
  private readonly navigation = viewChild.required(SideNavigation, { read: ElementRef<HTMLElement> });
  private readonly sideOpen = signal(true);
  protected readonly place = inject(Place);
  protected readonly calling = inject(Calling);
  protected readonly panels = inject(Panels);
  protected readonly transfers = inject(Transfers);
  protected readonly servers = toSignal(inject(Workspace).servers.entries$, { requireSync: true });
  protected readonly returns = toSignal(inject(Workspace).returns.open$, { requireSync: true });
  protected readonly loadFailed = watchLoadFailures();
  protected readonly drawerOpen = signal(false);
  protected readonly covering = computed(() => this.phone() && this.drawerOpen());
  protected readonly navigationShown = computed(() => (this.phone() ? this.drawerOpen() : this.sideOpen()));

  constructor() {
    const notices = inject(Notices);
    inject(Workspace)
      .bus.on('problem')
      .subscribe(({ message }) => notices.warn(message));
    inject(Workspace)
      .bus.on('damage')
      .subscribe(() =>
        notices.warn(
          'Part of a stored page was damaged, and has been set aside: see Settings. The rest has been opened. A member or a server that has the page supplies the part when it next connects.',
        ),
      );
    receiveFromOutside();
    inject(Sharing).showRequests();
    inject(Sharing).reportJoins();
    maintainAppearance();
    guardUnsavedChanges();
    inject(Router).events.subscribe((event) => {
      if (!(event instanceof NavigationEnd)) return;
      // On a phone a panel would cover the page that was chosen.
      if (this.covering()) this.panels.open.set(null);
      this.drawerOpen.set(false);
    });
    afterRenderEffect(
      () => this.covering() && this.navigation().nativeElement.querySelector('button')?.focus(),
    );
    // If this fails, the first menu or dialog loads them itself.
    setTimeout(() => overlays().catch(() => undefined), OVERLAYS_AFTER_MS);
  }

  protected toggleNavigation(): void {
    (this.phone() ? this.drawerOpen : this.sideOpen).update((open) => !open);
  }
}
