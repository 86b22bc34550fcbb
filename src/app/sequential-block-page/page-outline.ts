import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import type { Node } from 'prosemirror-model';
import { nodes } from '../core/text/model/schema';
import { goTo } from '../editor/links/clicks';
import type { Editor } from '../editor/view/editor';
import { Viewport } from '../widgets/viewport';
import { settledDoc } from './settled-doc';
import { ViewChoices } from './view-choices';

function headingsIn(doc: Node): { text: string; level: number; position: number }[] {
  const headings: ReturnType<typeof headingsIn> = [];
  doc.forEach(({ type, attrs, textContent: text }, position) => {
    if (type === nodes.heading && text) headings.push({ text, level: attrs['level'], position });
  });
  return headings;
}

@Component({
  selector: 'tl-page-outline',
  template: `
    @for (heading of headings(); track $index) {
      <button
        class="menu-item"
        type="button"
        [style.padding-left.px]="heading.level * 12 - 3"
        (click)="open($index)"
      >
        <bdi class="clip">{{ heading.text }}</bdi>
      </button>
    } @empty {
      <p class="quiet">Headings appear here. Type # and a space to make one.</p>
    }
  `,
  styles: `
    @use 'media';

    :host {
      flex: none;
      width: 230px;
      padding: 12px 8px;
      overflow-y: auto;
      border-left: 1px solid var(--line);
      background: var(--page);

      @include media.phone {
        position: absolute;
        inset: 0 0 0 auto;
        z-index: 3;
      }
    }
    p {
      margin: 8px;
    }
  `,
  host: { role: 'navigation', 'aria-label': 'Outline' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PageOutline {
  readonly editor = input.required<Editor>();
  private readonly choices = inject(ViewChoices);
  private readonly phone = inject(Viewport).phone;
  private readonly doc = settledDoc(this.editor);
  protected readonly headings = computed(() => headingsIn(this.doc() ?? this.editor().view.state.doc));

  protected open(index: number): void {
    const { view } = this.editor();
    const heading = headingsIn(view.state.doc)[index];
    if (heading) goTo(view, heading.position);
    if (this.phone()) this.choices.outline.set(false);
  }
}
