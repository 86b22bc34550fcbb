import { effect, inject } from '@angular/core';
import { Viewport } from '../../widgets/viewport';
import { Place } from '../place/place';

/** Keeps the theme, the browser's own bar and the window's title in step with the app. */
export function maintainAppearance(): void {
  const { dark } = inject(Viewport);
  const place = inject(Place);
  effect(() => {
    document.documentElement.dataset['theme'] = dark() ? 'dark' : 'light';
    const { backgroundColor } = getComputedStyle(document.body);
    document.querySelector('meta[name=theme-color]')?.setAttribute('content', backgroundColor);
  });
  effect(() => {
    const page = place.page();
    const here = place.label() ?? (page && place.outline()?.labelOf(page));
    document.title = [here, place.notebook() && place.notebookName(), 'Twinleaf'].filter(Boolean).join(' · ');
  });
}
