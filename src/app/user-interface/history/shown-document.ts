import {
  ChangeDetectionStrategy,
  Component,
  effect,
  ElementRef,
  inject,
  input,
  untracked,
} from '@angular/core';
import type { Node } from 'prosemirror-model';
import type { DocumentKey } from '../../core/storage/document-key';
import { injectContext } from '../../editor/context/inject-context';
import { showDocument } from '../../editor/node-views/node-views';

@Component({
  selector: 'tl-shown-document',
  template: '',
  styles: ':host { display: block }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ShownDocument {
  readonly doc = input.required<Node>();
  /** Where its links and attachments are looked up. */
  readonly page = input.required<DocumentKey>();

  constructor() {
    const [host, contextFor] = [inject<ElementRef<HTMLElement>>(ElementRef).nativeElement, injectContext()];
    effect((onCleanup) => {
      const [doc, page] = [this.doc(), this.page()];
      const view = untracked(() => showDocument(host, doc, contextFor(page)));
      onCleanup(() => view.destroy());
    });
  }
}
