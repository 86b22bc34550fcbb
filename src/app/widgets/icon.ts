import { ChangeDetectionStrategy, Component, effect, ElementRef, inject, input } from '@angular/core';
import { iconElement, type IconName } from './icons';

@Component({
  selector: 'tl-icon',
  template: '',
  styles: `
    :host {
      display: inline-grid;
      flex: none;
      width: var(--icon, 16px);
      height: var(--icon, 16px);
    }
    :host ::ng-deep svg {
      width: 100%;
      height: 100%;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Icon {
  readonly name = input.required<IconName>();

  constructor() {
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    effect(() => host.replaceChildren(iconElement(this.name())));
  }
}
