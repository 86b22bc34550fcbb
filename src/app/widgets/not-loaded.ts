import { ChangeDetectionStrategy, Component } from '@angular/core';

/** Stands in for a part whose script did not arrive, as when the network fails before the app is cached. */
@Component({
  selector: 'tl-not-loaded',
  template: `
    <div class="banner warning unprinted" role="alert">
      <span>A part of Twinleaf could not be loaded. Check the connection, and reload.</span>
    </div>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NotLoaded {}
