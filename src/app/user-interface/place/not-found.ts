import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { RouterLink } from '@angular/router';
import { Icon } from '../../widgets/icon';

@Component({
  selector: 'tl-not-found',
  imports: [Icon, RouterLink],
  template: `
    <tl-icon name="lost" />
    <h1>Not found</h1>
    <p>{{ reason() }}</p>
    <a class="button" routerLink="/notebooks">See your notebooks</a>
  `,
  host: { class: 'empty' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NotFound {
  readonly reason = input('There is nothing at this address. Your notes are where you left them.');
}
