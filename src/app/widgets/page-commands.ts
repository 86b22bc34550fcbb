import { DestroyRef, inject, Injectable } from '@angular/core';
import type { MenuItem } from './menu-item';

type Items = () => readonly (MenuItem | false)[];

/** What the open page can do, for the list of all commands. */
@Injectable({ providedIn: 'root' })
export class PageCommands {
  private readonly offers = new Set<Items>();

  /** For as long as the calling component lives. */
  offer(items: Items): void {
    this.offers.add(items);
    inject(DestroyRef).onDestroy(() => this.offers.delete(items));
  }

  all(): (MenuItem | false)[] {
    return [...this.offers].flatMap((items) => items());
  }
}
