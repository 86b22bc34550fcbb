import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import type { Profile } from '../core/identity/settings-schema';

@Component({
  selector: 'tl-avatar',
  template: '',
  styles: `
    :host {
      display: inline-grid;
      flex: none;
      place-items: center;
      width: var(--avatar, 26px);
      height: var(--avatar, 26px);
      border-radius: 50%;
      color: #fff;
      font-size: calc(var(--avatar, 26px) * 0.5);
      font-weight: 620;
      line-height: 1;

      &::before {
        content: attr(data-initial);
      }
    }
  `,
  host: {
    role: 'img',
    '[attr.aria-label]': 'person().name',
    '[attr.data-initial]': 'initial()',
    '[title]': 'person().name',
    '[style.background-color]': 'person().colour',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Avatar {
  readonly person = input.required<Profile>();
  protected readonly initial = computed(() => [...this.person().name.trim()][0]?.toUpperCase() ?? '?');
}
