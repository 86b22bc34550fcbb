import { computed, effect, inject, Injectable, Injector, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Router } from '@angular/router';
import { withLatestFrom } from 'rxjs';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { Notices } from '../../widgets/notices';
import { Place } from '../place/place';
import { JOIN_FAILURES } from './join-failures';

/** Opens the sharing dialogs, which are loaded on demand, and holds the network's state as signals. */
@Injectable({ providedIn: 'root' })
export class Sharing {
  private readonly workspace = inject(Workspace);
  private readonly dialogs = inject(Dialogs);
  private readonly notices = inject(Notices);
  private readonly injector = inject(Injector);
  private readonly place = inject(Place);
  private readonly router = inject(Router);
  private readonly sharing = signal(false);
  private readonly joining = signal(false);
  private readonly attempt = toSignal(this.workspace.network.attempts$, { requireSync: true });

  readonly network = toSignal(this.workspace.network.state$, { requireSync: true });
  readonly peers = toSignal(this.workspace.network.peers$, { requireSync: true });
  /** Whether a join goes on that no dialog shows. */
  readonly waiting = computed(() => !!this.attempt() && !this.joining());

  async share(notebook: string): Promise<void> {
    const { bus, membership } = this.workspace;
    const owner = membership.roleOf(notebook) === 'owner';
    if (owner) bus.dispatch({ type: 'notebook.offer', notebook, offered: true });
    const [{ ShareDialog }, { Inviting, USUAL_TERMS }] = await Promise.all([
      import('./share-dialog'),
      import('./inviting'),
    ]);
    const link = owner ? await this.injector.get(Inviting).linkFor({ notebook, ...USUAL_TERMS }) : null;
    this.sharing.set(true);
    await this.dialogs.open(ShareDialog, { notebook, link }, { width: '520px', autoFocus: 'dialog' });
    this.sharing.set(false);
  }

  async join(link = ''): Promise<void> {
    const { JoinDialog } = await import('./join-dialog');
    this.joining.set(true);
    const joined = await this.dialogs.open<{ notebook: string | null }>(JoinDialog, link, {
      closeOnNavigation: false,
    });
    this.joining.set(false);
    if (joined?.notebook) this.place.open(joined.notebook, undefined, !!link);
    else if (joined || link) void this.router.navigate([joined ? '/notebooks' : '/'], { replaceUrl: !!link });
  }

  async pair(): Promise<void> {
    await this.dialogs.open((await import('./pair-dialog')).PairDialog, null, { autoFocus: 'dialog' });
  }

  async showConnection(): Promise<void> {
    await this.dialogs.panel((await import('./connection-panel')).ConnectionPanel);
  }

  stopWaiting(): void {
    this.workspace.bus.dispatch({ type: 'join.end' });
  }

  /**
   * Requests float above everything and take no focus, so that a keystroke meant for the page cannot let
   * someone in. The Share dialog shows them itself, where the keyboard can reach them.
   */
  showRequests(): void {
    const floating = computed(
      () => this.network().requests.length + this.network().approaches.length > 0 && !this.sharing(),
    );
    effect((onCleanup) => {
      if (!floating()) return;
      const shown = import('./float-requests').then(({ floatRequests }) => floatRequests(this.injector));
      onCleanup(() => void shown.then((overlay) => overlay.dispose()));
    });
  }

  /** Says how a join that went on in the background has ended. */
  reportJoins(): void {
    const { network } = this.workspace;
    network.state$.pipe(withLatestFrom(network.attempts$)).subscribe(([{ join }, attempt]) => {
      if (!join || join.attempt !== attempt?.attempt || this.joining()) return;
      if (join.phase === 'failed') this.notices.warn(`You could not join. ${JOIN_FAILURES[join.failure]}`);
      else if (join.phase !== 'joined') return;
      else if (!join.notebook) this.notices.say('The devices are paired.');
      else
        this.notices.say('You have joined a notebook.', {
          label: 'Open',
          run: () => this.place.open(join.notebook ?? ''),
        });
      // Afterwards, so that a dialog in another tab sees the outcome first.
      setTimeout(() => this.attempt()?.attempt === join.attempt && this.stopWaiting());
    });
  }
}
