import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { Icon } from './icon';
import type { IconName } from './icons';

/** A button that shows an icon, and has its label as a tooltip and as its accessible name. */
@Component({
  selector: 'button[tlTool]',
  imports: [Icon],
  template: '<tl-icon [name]="tlTool()" /><ng-content />',
  host: {
    class: 'tool',
    type: 'button',
    '[attr.aria-label]': 'label()',
    '[title]': 'keys() ? label() + " (" + keys() + ")" : label()',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Tool {
  readonly tlTool = input.required<IconName>();
  readonly label = input.required<string>();
  readonly keys = input<string>();
}
