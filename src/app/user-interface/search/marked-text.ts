import { ChangeDetectionStrategy, Component, effect, ElementRef, inject, input } from '@angular/core';
import type { Marked } from '../../core/search/snippet';
import { element } from '../../widgets/dom';

@Component({
  selector: 'tl-marked-text',
  template: '',
  styles: ':host ::ng-deep mark { border-radius: 2px; background: var(--mark); color: var(--text) }',
  host: { dir: 'auto' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class MarkedText {
  readonly parts = input.required<Marked>();

  constructor() {
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    effect(() =>
      host.replaceChildren(
        ...this.parts().map((part, index) => (index % 2 ? element('mark', {}, part) : part)),
      ),
    );
  }
}
