import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { RouterLink } from '@angular/router';
import { notebookLabel } from '../../core/notebook/library';
import { hostOf, keptBy } from '../../core/servers/servers';
import { Workspace } from '../../core/workspace';
import { Icon } from '../../widgets/icon';
import { Place } from '../place/place';

interface Trouble {
  readonly text: string;
  /** The notebook in which room could be made. */
  readonly full?: string;
}

/** Says, wherever the user is, that a server has stopped keeping up and will not mend by itself. */
@Component({
  selector: 'tl-server-banners',
  imports: [Icon, RouterLink],
  template: `
    @for (trouble of troubles(); track trouble.text) {
      <div class="banner warning unprinted" role="alert">
        <tl-icon name="warning" />
        <span>{{ trouble.text }}</span>
        @if (trouble.full) {
          <a class="button" [routerLink]="['/n', trouble.full, 'files']">See the files</a>
        } @else {
          <a class="button" routerLink="/servers">Go to the server</a>
        }
        <button class="button" type="button" (click)="hidden.set(hidden().concat(trouble.text))">
          Not now
        </button>
      </div>
    }
  `,
  styles: 'span { overflow-wrap: anywhere } a { color: inherit; text-decoration: none }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ServerBanners {
  private readonly workspace = inject(Workspace);
  private readonly place = inject(Place);
  private readonly entries = toSignal(this.workspace.servers.entries$, { requireSync: true });
  private readonly states = toSignal(this.workspace.serverHost.states$, { requireSync: true });
  /** Until the app is next started. */
  protected readonly hidden = signal<string[]>([]);

  protected readonly troubles = computed((): Trouble[] => {
    // That screen says it all itself.
    if (this.place.label() === 'Servers') return [];
    const ended = this.entries()
      .filter((entry) => !entry.account && entry.ended && keptBy(entry).length)
      .map(({ address }) => ({
        text: `${hostOf(address)} has signed this device out: the password was changed, the session was ended, or the account is no longer there. Your notes are safe here, and nothing syncs through it until you sign in, or sign up anew.`,
      }));
    const refused = this.states().flatMap(({ address, refusals = {} }) => {
      const notebook = [this.place.notebook(), ...Object.keys(refusals)].find((id) => id && refusals[id]);
      const refusal = notebook && refusals[notebook];
      if (!refusal) return [];
      const name = notebookLabel(this.workspace.library.get(notebook)?.name ?? '');
      return {
        text: `“${name}” is not up to date on ${hostOf(address)}. ${refusal.message}`,
        ...(refusal.full && { full: notebook }),
      };
    });
    return [...ended, ...refused].filter(({ text }) => !this.hidden().includes(text));
  });
}
