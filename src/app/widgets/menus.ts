import { inject, Injectable, Injector } from '@angular/core';
import type { MenuGroups } from './menu-item';
import { overlays } from './overlays';

@Injectable({ providedIn: 'root' })
export class Menus {
  private readonly injector = inject(Injector);

  /** Opens at an element, at the button that was clicked, or where a context menu was asked for. */
  open(at: Element | Event, groups: MenuGroups): void {
    const pointed = at instanceof MouseEvent && at.type === 'contextmenu';
    if (pointed) at.preventDefault();
    const origin = pointed
      ? { x: at.clientX, y: at.clientY }
      : at instanceof Event
        ? (at.currentTarget as Element)
        : at;
    if (overlays.loaded) overlays.loaded.openMenu(this.injector, origin, groups);
    else void overlays().then(({ openMenu }) => openMenu(this.injector, origin, groups));
  }
}
