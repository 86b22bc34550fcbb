import { ChangeDetectionStrategy, Component, inject, model } from '@angular/core';
import type { Layout } from '../../core/canvas/box';
import { Tool } from '../../widgets/tool';
import { Viewport } from '../../widgets/viewport';

@Component({
  selector: 'tl-layout-buttons',
  imports: [Tool],
  template: `
    <button
      tlTool="markdown"
      label="Markdown"
      [attr.aria-pressed]="layout() !== 'rich'"
      (click)="toggle()"
    ></button>
    @if (layout() !== 'rich' && !phone()) {
      <button
        tlTool="columns"
        label="Side by side"
        [attr.aria-pressed]="layout() === 'split'"
        (click)="layout.set(layout() === 'split' ? 'source' : 'split')"
      ></button>
    }
  `,
  styles: ':host { display: contents }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class LayoutButtons {
  readonly layout = model.required<Layout>();
  protected readonly phone = inject(Viewport).phone;

  protected toggle(): void {
    this.layout.set(this.layout() !== 'rich' ? 'rich' : this.phone() ? 'source' : 'split');
  }
}
