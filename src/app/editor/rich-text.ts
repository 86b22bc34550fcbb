import {
  ChangeDetectionStrategy,
  Component,
  effect,
  ElementRef,
  input,
  signal,
  untracked,
  viewChild,
} from '@angular/core';
import { messageOf } from '../core/bus/bus';
import type { Layout } from '../core/canvas/box';
import type { OpenDocument } from '../core/notebook/open-document';
import { NotLoaded } from '../widgets/not-loaded';
import { injectContext } from './context/inject-context';
import { BlockHandle } from './overlays/block-handle';
import { Bubble } from './overlays/bubble';
import { CompletionMenu } from './overlays/completion-menu';
import { LinkPreview } from './overlays/link-preview';
import { RescuedText } from './rescued-text';
import { SourceView } from './source/source-view';
import { Editor } from './view/editor';

/** The rich-text component of both kinds of page. */
@Component({
  selector: 'tl-rich-text',
  imports: [BlockHandle, Bubble, CompletionMenu, LinkPreview, NotLoaded, RescuedText, SourceView],
  template: `
    <div class="rich" [hidden]="layout() === 'source'">
      <div #mount></div>
      @if (failure(); as cause) {
        @defer (on immediate) {
          <tl-rescued-text
            [page]="page()"
            [text]="text()"
            [reason]="'The editor cannot show this (' + cause + ').'"
          />
        } @error {
          <tl-not-loaded />
        }
      }
      @if (editable() && active() && editor(); as editor) {
        <tl-bubble [editor]="editor" />
        <tl-completion-menu [editor]="editor" />
      }
      @if (active() && editor(); as editor) {
        @defer (on immediate) {
          <tl-block-handle [editor]="editor" />
          <tl-link-preview [editor]="editor" />
        } @error {
          <tl-not-loaded />
        }
      }
    </div>
    @if (layout() !== 'rich' && editor(); as editor) {
      @defer (on immediate) {
        <tl-source-view [editor]="editor" [editable]="editable()" />
      } @error {
        <tl-not-loaded />
      }
    }
  `,
  styleUrl: './rich-text.scss',
  host: { '[class]': 'layout()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class RichText {
  readonly page = input.required<OpenDocument>();
  readonly text = input.required<string>();
  readonly label = input.required<string>();
  readonly placeholder = input('');
  readonly editable = input(true);
  /** Of many editors on a canvas, only the one in use has its menus and handles. */
  readonly active = input(true);
  readonly layout = input<Layout>('rich');
  readonly scroller = input<HTMLElement>();
  readonly editor = signal<Editor | null>(null);
  protected readonly failure = signal('');
  private readonly mount = viewChild.required<ElementRef<HTMLElement>>('mount');

  constructor() {
    const contextFor = injectContext();
    effect((onCleanup) => {
      const options = {
        page: this.page(),
        text: this.text(),
        label: this.label(),
        placeholder: this.placeholder(),
        scroller: this.scroller(),
      };
      try {
        const editor = untracked(
          () => new Editor(this.mount().nativeElement, contextFor(options.page.key), options),
        );
        this.editor.set(editor);
        onCleanup(() => editor.destroy());
      } catch (error) {
        // The page then offers its text, and the rest of the app goes on.
        this.mount().nativeElement.replaceChildren();
        this.failure.set(messageOf(error));
      }
    });
    effect(() => this.editor()?.setEditable(this.editable()));
  }
}
