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
import type { OpenDocument } from '../core/notebook/open-document';
import { Workspace } from '../core/workspace';
import { Editor } from './editor';
import { LinkBubble } from './link-bubble';

/** The rich-text component of both kinds of page. */
@Component({
  selector: 'tl-rich-text',
  imports: [LinkBubble],
  template: `
    @if (editor(); as editor) {
      <tl-link-bubble [editor]="editor" />
    }
  `,
  styles: `
    :host {
      position: relative;
      display: block;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class RichText {
  readonly page = input.required<OpenDocument>();
  readonly text = input.required<string>();
  readonly label = input.required<string>();
  readonly placeholder = input('');
  readonly editable = input(true);
  readonly editor = signal<Editor | null>(null);

  constructor() {
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    const workspace = inject(Workspace);
    effect((onCleanup) => {
      const options = {
        page: this.page(),
        text: this.text(),
        label: this.label(),
        placeholder: this.placeholder(),
      };
      const editor = untracked(() => new Editor(host, workspace, options));
      this.editor.set(editor);
      onCleanup(() => editor.destroy());
    });
    effect(() => this.editor()?.setEditable(this.editable()));
  }
}
