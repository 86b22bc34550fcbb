import { computed, inject, Injectable, signal, type Signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Workspace } from '../core/workspace';

/** What the screen is like. `styles/_media.scss` has the same two queries. */
@Injectable({ providedIn: 'root' })
export class Viewport {
  readonly phone = matches('screen and (width < 800px)');
  readonly touch = matches('screen and (width < 800px), screen and (pointer: coarse)');
  private readonly prefersDark = matches('(prefers-color-scheme: dark)');
  private readonly settings = toSignal(inject(Workspace).settings.values$, { requireSync: true });
  /** Whether the theme in use is the dark one. */
  readonly dark = computed(() =>
    this.settings().theme === 'system' ? this.prefersDark() : this.settings().theme === 'dark',
  );

  constructor() {
    // Safari lays its keyboard over the page without resizing it, so the shell takes the visible height.
    const visible = window.visualViewport;
    visible?.addEventListener('resize', () => {
      const covered = visible.scale === 1 && visible.height < window.innerHeight - 1;
      document.documentElement.style.setProperty('--visible-height', covered ? `${visible.height}px` : null);
      if (covered) window.scrollTo(0, 0);
    });
  }
}

function matches(query: string): Signal<boolean> {
  const list = matchMedia(query);
  const value = signal(list.matches);
  list.addEventListener('change', () => value.set(list.matches));
  return value;
}
