import { ChangeDetectionStrategy, Component, computed, effect, inject, untracked } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { fromEvent, merge } from 'rxjs';
import { Following } from '../../editor/context/following';
import { Place } from '../place/place';
import { Sharing } from './sharing';

@Component({
  selector: 'tl-sharing-banners',
  template: `
    @if (sharing.waiting()) {
      <div class="banner">
        <span>Waiting to join. You get in when whoever invited you is online, and has let you in.</span>
        <button class="button" type="button" (click)="sharing.stopWaiting()">Stop waiting</button>
      </div>
    }
    @if (following.presence(); as followed) {
      <div class="banner">
        <span
          >Following <bdi>{{ followed.name }}</bdi>. Scroll, click or type to stop.</span
        >
        <button class="button" type="button" (click)="stop()">Stop following</button>
      </div>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SharingBanners {
  protected readonly sharing = inject(Sharing);
  protected readonly following = inject(Following);

  constructor() {
    merge(...['pointerup', 'keydown', 'wheel'].map((type) => fromEvent(window, type, { passive: true })))
      .pipe(takeUntilDestroyed())
      .subscribe(() => this.stop());
    const place = inject(Place);
    const page = computed(() => this.following.presence()?.page);
    effect(() => page() && untracked(() => place.open(this.following.presence()?.notebook ?? '', page())));
  }

  protected stop(): void {
    this.following.peer.set(null);
  }
}
