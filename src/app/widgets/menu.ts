import { CdkMenu, CdkMenuItem } from '@angular/cdk/menu';
import { Overlay, type ConnectedPosition } from '@angular/cdk/overlay';
import { ComponentPortal } from '@angular/cdk/portal';
import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  type Injector,
  input,
  output,
  viewChild,
} from '@angular/core';
import { Icon } from './icon';

import type { MenuGroups, MenuItem } from './menu-item';

@Component({
  selector: 'tl-menu',
  imports: [CdkMenu, CdkMenuItem, Icon],
  template: `
    <div
      cdkMenu
      tabindex="-1"
      class="menu floating"
      (keydown.escape)="closed.emit(null)"
      (keydown.tab)="closed.emit(null)"
    >
      @for (group of groups(); track $index) {
        @if (!$first) {
          <hr />
        }
        @for (item of group; track $index) {
          <button
            cdkMenuItem
            class="menu-item"
            [attr.aria-current]="item.checked || null"
            [cdkMenuItemDisabled]="!!item.disabled"
            (cdkMenuItemTriggered)="closed.emit(item)"
          >
            @if (item.swatch) {
              <span class="swatch" [style.background]="item.swatch"></span>
            } @else if (item.icon) {
              <tl-icon [name]="item.icon" />
            }
            <span class="grow clip">{{ item.label }}</span>
            @if (item.checked) {
              <tl-icon name="check" />
            } @else if (item.keys) {
              <kbd aria-hidden="true">{{ item.keys }}</kbd>
            }
          </button>
        }
      }
    </div>
  `,
  styles:
    '.swatch { flex: none; width: 16px; height: 16px; border-radius: 4px; box-shadow: inset 0 0 0 1px #8886 }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Menu {
  readonly groups = input.required<readonly (readonly MenuItem[])[]>();
  readonly closed = output<MenuItem | null>();
  private readonly menu = viewChild.required(CdkMenu);

  constructor() {
    afterNextRender(() => this.menu().focusFirstItem());
  }
}

const POSITIONS = (['bottom', 'top'] as const).flatMap((originY) =>
  (['start', 'end'] as const).map((x): ConnectedPosition => ({
    originX: x,
    overlayX: x,
    originY,
    overlayY: originY === 'top' ? 'bottom' : 'top',
  })),
);

export function openMenu(
  injector: Injector,
  origin: Element | { x: number; y: number },
  groups: MenuGroups,
): void {
  const overlays = injector.get(Overlay);
  const position = overlays.position().flexibleConnectedTo(origin);
  const overlay = overlays.create({
    positionStrategy: position.withPositions(POSITIONS).withViewportMargin(8).withFlexibleDimensions(false),
    maxHeight: '80vh',
    hasBackdrop: true,
    backdropClass: 'cdk-overlay-transparent-backdrop',
  });
  const opener = document.activeElement;
  const close = (item: MenuItem | null): void => {
    overlay.dispose();
    if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    item?.run();
  };
  const menu = overlay.attach(new ComponentPortal(Menu));
  const shown = groups.map((group) => group.filter((item) => !!item)).filter((group) => group.length);
  menu.setInput('groups', shown);
  menu.instance.closed.subscribe(close);
  overlay.backdropClick().subscribe(() => close(null));
}
