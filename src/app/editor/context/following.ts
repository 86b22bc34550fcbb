import { computed, inject, Injectable, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { equalityDeep } from 'lib0/function';
import type { PeerId } from '../../core/identity/peer-id';
import { Workspace } from '../../core/workspace';

/** Whose view this tab is following. Each kind of page moves its own view to theirs. */
@Injectable({ providedIn: 'root' })
export class Following {
  private readonly peers = toSignal(inject(Workspace).network.peers$, { requireSync: true });
  readonly peer = signal<PeerId | null>(null);
  readonly presence = computed(() => this.peers().find(({ peer }) => peer === this.peer()) ?? null, {
    equal: equalityDeep,
  });
}
