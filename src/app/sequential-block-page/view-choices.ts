import { Injectable, signal } from '@angular/core';
import type { Layout } from '../core/canvas/box';

/** How block pages are shown. It holds from one page to the next, until the app is closed. */
@Injectable({ providedIn: 'root' })
export class ViewChoices {
  readonly layout = signal<Layout>('rich');
  readonly outline = signal(false);
}
