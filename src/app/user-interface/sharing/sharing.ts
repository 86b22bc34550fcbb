import { Overlay, type OverlayRef } from '@angular/cdk/overlay';
import { ComponentPortal } from '@angular/cdk/portal';
import { computed, effect, inject, Injectable, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Router } from '@angular/router';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { Place } from '../shell/place';
import { JoinRequests } from './join-requests';

/** Opens the sharing dialogs, which are loaded on demand, and holds the network's state as signals. */
@Injectable({ providedIn: 'root' })
export class Sharing {
  private readonly workspace = inject(Workspace);
  private readonly dialogs = inject(Dialogs);
  private readonly overlay = inject(Overlay);
  private readonly place = inject(Place);
  private readonly router = inject(Router);
  private readonly dialogOpen = signal(false);

  readonly network = toSignal(this.workspace.network.state$, { requireSync: true });
  readonly peers = toSignal(this.workspace.network.peers$, { requireSync: true });

  async share(notebook: string): Promise<void> {
    const { bus, membership } = this.workspace;
    if (membership.roleOf(notebook) === 'owner')
      bus.dispatch({ type: 'notebook.offer', notebook, offered: true });
    const { ShareDialog } = await import('./share-dialog');
    this.dialogOpen.set(true);
    await this.dialogs.open(ShareDialog, notebook, { width: '500px', autoFocus: 'dialog' });
    this.dialogOpen.set(false);
  }

  async join(link = ''): Promise<void> {
    const { JoinDialog } = await import('./join-dialog');
    const notebook = await this.dialogs.open<string>(JoinDialog, link, { closeOnNavigation: false });
    if (notebook) this.place.open(notebook, undefined, !!link);
    else if (link) void this.router.navigate(['/'], { replaceUrl: true });
  }

  async showConnection(): Promise<void> {
    await this.dialogs.panel((await import('./connection-panel')).ConnectionPanel);
  }

  /**
   * Requests float above everything and take no focus, so that a keystroke meant for the page cannot let
   * someone in. The Share dialog shows them itself, where the keyboard can reach them.
   */
  showRequests(): void {
    const floating = computed(() => this.network().requests.length > 0 && !this.dialogOpen());
    effect((onCleanup) => {
      if (!floating()) return;
      const overlay: OverlayRef = this.overlay.create({
        positionStrategy: this.overlay.position().global().top('54px').right('12px'),
        width: 'min(400px, 100vw - 24px)',
      });
      overlay.attach(new ComponentPortal(JoinRequests));
      onCleanup(() => overlay.dispose());
    });
  }
}
