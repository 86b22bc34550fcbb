import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { OfflineCopy } from '../site/offline-copy';

@Component({
  selector: 'tl-offline-settings',
  template: `
    <p>
      @switch (copy.readiness()) {
        @case ('everything') {
          All of Twinleaf is stored on this device, and opens with no connection.
        }
        @case ('writing') {
          Twinleaf opens with no connection, and you can write, draw and search. {{ copy.percent() }}% of its
          files are stored. Formulas, diagrams, PDFs, the Markdown view, import and export may need the rest,
          which
          {{ copy.fetching() ? 'is being fetched' : 'will be fetched when there is a connection and room' }}.
        }
        @case ('nothing') {
          Twinleaf has not been stored on this device yet. Until it is, it needs a connection to open.
        }
        @case ('impossible') {
          Twinleaf cannot keep a copy of itself in this browser, so it needs a connection to open. Your notes
          are stored here all the same.
        }
      }
    </p>
  `,
  host: { class: 'stack' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class OfflineSettings {
  protected readonly copy = inject(OfflineCopy);
}
