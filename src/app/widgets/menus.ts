import { CdkMenu, CdkMenuItem } from '@angular/cdk/menu';
import { Overlay, type ConnectedPosition } from '@angular/cdk/overlay';
import { ComponentPortal } from '@angular/cdk/portal';
import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  inject,
  Injectable,
  input,
  output,
  viewChild,
} from '@angular/core';
import { Icon } from './icon';
import type { IconName } from './icons';

export interface MenuItem {
  readonly label: string;
  readonly icon?: IconName;
  readonly keys?: string;
  readonly disabled?: boolean;
  readonly checked?: boolean;
  readonly run: () => void;
}

/** Groups are drawn with a line between them. `false` leaves an item out. */
export type MenuGroups = readonly (readonly (MenuItem | false)[])[];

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
            @if (item.icon) {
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

@Injectable({ providedIn: 'root' })
export class Menus {
  private readonly overlay = inject(Overlay);

  /** Opens at an element, at the button that was clicked, or where a context menu was asked for. */
  open(at: Element | Event, groups: MenuGroups): void {
    const pointed = at instanceof MouseEvent && at.type === 'contextmenu';
    if (pointed) at.preventDefault();
    const origin = pointed
      ? { x: at.clientX, y: at.clientY }
      : at instanceof Event
        ? (at.currentTarget as Element)
        : at;
    const position = this.overlay.position().flexibleConnectedTo(origin);
    const overlay = this.overlay.create({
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
}
