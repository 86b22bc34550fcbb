import { Injectable, signal } from '@angular/core';

export type Panel = 'history' | 'chat';

/** Which panel stands beside a notebook's pages. */
@Injectable({ providedIn: 'root' })
export class Panels {
  readonly open = signal<Panel | null>(null);

  /** The chat message that a search has led to. */
  readonly message = signal<string | null>(null);

  toggle(panel: Panel): void {
    this.message.set(null);
    this.open.update((open) => (open === panel ? null : panel));
  }
}
