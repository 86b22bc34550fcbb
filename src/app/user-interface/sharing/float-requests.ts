import { Overlay, type OverlayRef } from '@angular/cdk/overlay';
import { ComponentPortal } from '@angular/cdk/portal';
import type { Injector } from '@angular/core';
import { JoinRequests } from './join-requests';

export function floatRequests(injector: Injector): OverlayRef {
  const overlays = injector.get(Overlay);
  const overlay = overlays.create({
    positionStrategy: overlays.position().global().top('54px').right('12px'),
    width: 'min(400px, 100vw - 24px)',
  });
  overlay.attach(new ComponentPortal(JoinRequests));
  return overlay;
}
