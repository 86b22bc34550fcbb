import { computed, inject, Injectable, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import type { Call, Invite } from '../../core/calls/call';
import { Workspace } from '../../core/workspace';

/** What the shell knows of calls. Their code is loaded with the window, once there is something to show in it. */
@Injectable({ providedIn: 'root' })
export class Calling {
  readonly network = toSignal(inject(Workspace).network.state$, { requireSync: true });
  /** The call that the user has just asked to be in, until the window has started it. */
  readonly wanted = signal<Invite | null>(null);
  readonly call = signal<Call | null>(null);
  readonly needsWindow = computed(
    () =>
      !!this.wanted() ||
      this.network().drops.length > 0 ||
      this.network().calls.some(({ ringing }) => ringing),
  );

  joinNotebook(notebook: string): void {
    this.wanted.set({ room: notebook, with: notebook, ringing: false });
  }
}
