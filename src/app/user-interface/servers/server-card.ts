import { ChangeDetectionStrategy, Component, computed, inject, input, resource } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { sizeLabel } from '../../core/bytes/size-label';
import { notebookLabel } from '../../core/notebook/library';
import { AccountApi } from '../../core/servers/account-api';
import { hostOf, keptBy, type ServerEntry } from '../../core/servers/servers';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { Notices } from '../../widgets/notices';
import { when } from '../../widgets/when';
import { Place } from '../place/place';
import { AccountDialog, type Errand } from './account-dialog';

@Component({
  selector: 'tl-server-card',
  templateUrl: './server-card.html',
  styles:
    ':host { gap: 10px; margin-top: 20px; padding: 14px 16px; border: 1px solid var(--line); border-radius: 10px } :host h2 { margin: 0 } summary { cursor: pointer; line-height: var(--target) } small { text-align: end }',
  host: { class: 'stack', role: 'group', '[attr.aria-label]': 'host()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ServerCard {
  readonly entry = input.required<ServerEntry>();

  private readonly workspace = inject(Workspace);
  private readonly dialogs = inject(Dialogs);
  private readonly notices = inject(Notices);
  private readonly all = inject(Place).notebooks;
  private readonly states = toSignal(this.workspace.serverHost.states$, { requireSync: true });
  private readonly token = computed(() => this.entry().account?.token);
  protected readonly when = when;
  protected readonly sizeLabel = sizeLabel;
  protected readonly host = computed(() => hostOf(this.entry().address));
  protected readonly state = computed(() =>
    this.states().find(({ address }) => address === this.entry().address),
  );
  protected readonly notebooks = computed(() => {
    const { library, membership } = this.workspace;
    const kept = keptBy(this.entry());
    const here = this.all().filter(
      ({ id, trashed }) => kept.includes(id) || (!trashed && membership.roleOf(id)),
    );
    const statusOf = (id: string): string =>
      (this.state()?.notebooks[id] ?? 'Not syncing now') || 'Up to date';
    return [
      ...here.map(({ id, name }) => ({
        id,
        name: notebookLabel(name),
        kept: kept.includes(id),
        status: statusOf(id),
      })),
      ...kept
        .filter((id) => library.wasErased(id))
        .map((id) => ({ id, name: 'A notebook deleted from this device', kept: true, status: '' })),
    ];
  });
  private readonly settled = computed(
    () => this.notebooks().filter(({ status }) => status === 'Up to date').length,
  );
  protected readonly details = resource({
    params: () => (this.token() && this.state()?.connected ? `${this.token()} ${this.settled()}` : undefined),
    loader: async () => ({ ...(await this.api().usage()), sessions: await this.api().sessions() }),
  });

  protected open(errand: Errand): void {
    void this.dialogs.open(AccountDialog, { entry: this.entry(), errand });
  }

  protected keep(notebook: string, kept: boolean): void {
    this.workspace.bus.dispatch({ type: 'server.keep', address: this.entry().address, notebook, kept });
  }

  protected change(values: Partial<ServerEntry>): void {
    this.workspace.bus.dispatch({ type: 'server.change', address: this.entry().address, values });
  }

  protected signOut(): void {
    this.api()
      .revoke()
      .catch(() =>
        this.notices.warn(
          'This device is signed out, but the server could not be told. End the session from another device.',
        ),
      );
    this.change({ account: null });
  }

  protected revoke(session: string): void {
    this.api()
      .revoke(session)
      .then(
        () => this.details.reload(),
        (error) => this.workspace.bus.report(error),
      );
  }

  private api(): AccountApi {
    return new AccountApi(this.entry().address, this.token());
  }
}
