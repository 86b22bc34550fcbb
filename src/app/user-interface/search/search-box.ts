import { ChangeDetectionStrategy, Component, ElementRef, inject, signal, viewChild } from '@angular/core';
import { Workspace } from '../../core/workspace';
import { Icon } from '../../widgets/icon';
import { onShortcut } from '../../widgets/keys';
import { NotLoaded } from '../../widgets/not-loaded';
import { Tool } from '../../widgets/tool';
import { Viewport } from '../../widgets/viewport';
import { SearchResults } from './search-results';

const START_AFTER_MS = 2500;

/** Its field is always there, so that no key typed after Ctrl+K can land in the page. */
@Component({
  selector: 'tl-search-box',
  imports: [Icon, NotLoaded, SearchResults, Tool],
  template: `
    <dialog
      #dialog
      class="floating"
      aria-label="Search"
      (close)="opened.set(dialog.open)"
      (pointerdown)="$event.target === dialog && dialog.close()"
    >
      <div class="row">
        <tl-icon class="quiet" name="search" />
        <input
          #field
          class="grow"
          role="combobox"
          aria-label="Search"
          aria-expanded="true"
          aria-controls="search-results"
          autocomplete="off"
          spellcheck="false"
          dir="auto"
          maxlength="500"
          [placeholder]="
            phone() ? 'Search, or > for commands' : 'Search every notebook, or type > for commands'
          "
          (input)="query.set(field.value); entered.set(false)"
          (keydown.enter)="enter($event)"
        />
        <button tlTool="close" label="Close search" (click)="dialog.close()"></button>
      </div>
      @if (opened()) {
        @defer (on immediate) {
          <tl-search-results
            [query]="query()"
            [field]="field"
            [entered]="entered()"
            (chosen)="dialog.close(); $event()"
          />
        } @error {
          <tl-not-loaded />
        }
      }
    </dialog>
  `,
  styles: `
    dialog {
      width: min(680px, 100vw - 16px);
      max-width: none;
      margin: min(12vh, 12vw) auto;
      padding: 0;
      overflow: hidden;
      border: 0;
    }
    dialog::backdrop {
      background: #000a0c66;
    }
    .row {
      padding: 6px 8px 6px 14px;
    }
    input {
      height: 38px;
      border: 0;
      outline: 0;
      background: none;
      font-size: 16px;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SearchBox {
  private readonly dialog = viewChild.required<ElementRef<HTMLDialogElement>>('dialog');
  private readonly field = viewChild.required<ElementRef<HTMLInputElement>>('field');
  protected readonly phone = inject(Viewport).phone;
  protected readonly opened = signal(false);
  protected readonly query = signal('');
  /** Enter may come before the results do. */
  protected readonly entered = signal(false);

  constructor() {
    onShortcut('k', () => this.open());
    const { index } = inject(Workspace);
    // If it fails here, the first question starts it again and reports why.
    setTimeout(() => index.start().catch(() => undefined), START_AFTER_MS);
  }

  open(): void {
    this.query.set((this.field().nativeElement.value = ''));
    this.entered.set(false);
    this.opened.set(true);
    this.dialog().nativeElement.showModal();
  }

  protected enter(event: Event): void {
    if ((event as KeyboardEvent).isComposing) return;
    event.preventDefault();
    this.entered.set(true);
  }
}
