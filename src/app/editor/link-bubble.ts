import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  ElementRef,
  inject,
  input,
} from '@angular/core';
import { safeLink } from '../core/text/safe-link';
import { Dialogs } from '../widgets/dialogs';
import { Tool } from '../widgets/tool';
import type { Editor } from './editor';
import { stateOf } from './editor-state';
import { promptForLink } from './link-prompt';
import { linkAt, setLink } from './links';

/** Under a link that the caret is in: where it leads, and how to change it. */
@Component({
  selector: 'tl-link-bubble',
  imports: [Tool],
  template: `
    @if (link(); as link) {
      <div class="floating row" [style.top.px]="link.top" [style.--left.px]="link.left">
        @if (link.safe) {
          <a class="clip" target="_blank" rel="noopener noreferrer" [href]="link.safe">{{ link.href }}</a>
        } @else {
          <span class="clip quiet" title="Only web, mail and phone links are opened">{{ link.href }}</span>
        }
        <button tlTool="edit" label="Change link" (click)="change()"></button>
        <button tlTool="unlink" label="Remove link" (click)="remove()"></button>
      </div>
    }
  `,
  styles: `
    div {
      position: absolute;
      left: max(0px, min(var(--left), 100% - 320px));
      z-index: 2;
      gap: 2px;
      max-width: 320px;
      padding: 3px 3px 3px 10px;
    }
  `,
  host: { '(mousedown)': '$event.preventDefault()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class LinkBubble {
  readonly editor = input.required<Editor>();
  private readonly dialogs = inject(Dialogs);
  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly state = stateOf(this.editor);

  protected readonly link = computed(() => {
    const { view } = this.editor();
    const link =
      this.state()?.selection.empty && view.editable && view.hasFocus() ? linkAt(view.state) : null;
    const frame = link && this.host.parentElement?.getBoundingClientRect();
    if (!link || !frame) return null;
    const { left, bottom } = view.coordsAtPos(view.state.selection.head);
    const href = String(link.mark.attrs['href']);
    return { href, safe: safeLink(href), left: left - frame.left - 24, top: bottom - frame.top + 6 };
  });

  constructor() {
    effect((onCleanup) => {
      const subscription = this.editor().linkRequests$.subscribe(() => this.change());
      onCleanup(() => subscription.unsubscribe());
    });
  }

  protected change(): void {
    void promptForLink(this.editor(), this.dialogs);
  }

  protected remove(): void {
    const { view } = this.editor();
    view.dispatch(setLink(view.state, ''));
  }
}
