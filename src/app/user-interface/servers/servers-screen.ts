import {
  ChangeDetectionStrategy,
  Component,
  effect,
  ElementRef,
  inject,
  resource,
  signal,
  viewChild,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { messageOf } from '../../core/bus/bus';
import { AccountApi, serverAddress } from '../../core/servers/account-api';
import { Workspace } from '../../core/workspace';
import { SITE } from '../site/site';
import { ServerCard } from './server-card';

@Component({
  selector: 'tl-servers-screen',
  imports: [ServerCard],
  template: `
    <h1>Servers</h1>
    <p class="quiet">
      You need none. A server keeps an encrypted copy of the notebooks that you choose, which it cannot read.
      Devices then stay in sync without being online together, and a new one gets everything by signing in.
    </p>
    @for (entry of entries(); track entry.address) {
      <tl-server-card [entry]="entry" />
    }
    <form class="stack" (submit)="add(field); $event.preventDefault()">
      <div class="row">
        <label class="field grow">
          <span>Server address</span>
          <input
            #field
            class="input"
            placeholder="https://notes.example.com"
            autocapitalize="off"
            spellcheck="false"
          />
        </label>
        <button class="button large" type="submit">Add server</button>
      </div>
      @if (error()) {
        <p class="error" role="alert">{{ error() }}</p>
      }
    </form>
  `,
  styles: 'form { margin-top: 24px } .row { align-items: flex-end }',
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ServersScreen {
  private readonly workspace = inject(Workspace);
  protected readonly entries = toSignal(this.workspace.servers.entries$, { requireSync: true });
  private readonly address = viewChild.required<ElementRef<HTMLInputElement>>('field');
  /** Whether this site is a server itself. */
  private readonly own = resource({ loader: () => new AccountApi(SITE).about() });
  protected readonly error = signal('');

  constructor() {
    effect(() => {
      if (!this.own.hasValue() || this.entries().length) return;
      // The answer may come when the user has begun to type.
      const field = this.address().nativeElement;
      if (field !== document.activeElement) field.value ||= SITE;
    });
  }

  protected async add(field: HTMLInputElement): Promise<void> {
    try {
      const address = serverAddress(field.value);
      await new AccountApi(address).about();
      this.workspace.bus.dispatch({ type: 'server.change', address, values: { removed: false } });
      this.error.set((field.value = ''));
    } catch (error) {
      // Shown under the field.
      this.error.set(messageOf(error));
    }
  }
}
