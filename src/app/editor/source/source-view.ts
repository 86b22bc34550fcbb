import {
  ChangeDetectionStrategy,
  Component,
  effect,
  ElementRef,
  inject,
  input,
  signal,
  untracked,
} from '@angular/core';
import type { Editor } from '../view/editor';
import { SourceEditor } from './source-editor';

@Component({
  selector: 'tl-source-view',
  template: '',
  styles: ':host { display: block; min-width: 0; cursor: text }',
  host: { '(click)': 'source()?.view?.focus()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SourceView {
  readonly editor = input.required<Editor>();
  readonly editable = input.required<boolean>();
  protected readonly source = signal<SourceEditor | null>(null);

  constructor() {
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    effect((onCleanup) => {
      const editor = this.editor();
      const source = untracked(() => new SourceEditor(host, editor));
      this.source.set(source);
      onCleanup(() => source.destroy());
    });
    effect(() => this.source()?.setEditable(this.editable()));
  }
}
