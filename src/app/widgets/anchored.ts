import { afterRenderEffect, Directive, ElementRef, inject, input } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { fromEvent, merge } from 'rxjs';

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly bottom: number;
}

const GAP = 6;
/** The top bar and the toolbar. */
const RESERVED = 88;

/** Floats an element beside a box on the screen. It is in the top layer, so no zoom or scroller affects it. */
@Directive({ selector: '[tlAnchored]', host: { popover: 'manual', class: 'floating anchored' } })
export class Anchored {
  readonly tlAnchored = input.required<() => Box | null>();
  readonly side = input<'above' | 'below'>('below');
  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;

  constructor() {
    afterRenderEffect(() => this.place());
    merge(
      fromEvent(window, 'scroll', { capture: true, passive: true }),
      fromEvent(document, 'load', { capture: true }),
      fromEvent(window, 'resize'),
    )
      .pipe(takeUntilDestroyed())
      .subscribe(() => this.place());
  }

  private place(): void {
    const { host } = this;
    const box = this.tlAnchored()();
    const height = window.visualViewport?.height ?? innerHeight;
    const shown = !!box && box.bottom > RESERVED && box.top < height;
    if (host.isConnected) host.togglePopover(shown);
    if (!box || !shown) return;
    const [above, below] = [box.top - GAP - host.offsetHeight, box.bottom + GAP];
    const fitsBelow = below + host.offsetHeight < height;
    const top = (this.side() === 'above' && above > RESERVED) || !fitsBelow ? Math.max(above, GAP) : below;
    host.style.top = `${top}px`;
    host.style.left = `${Math.max(GAP, Math.min(box.left, innerWidth - host.offsetWidth - GAP))}px`;
  }
}
