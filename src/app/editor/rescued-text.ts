import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import type { OpenDocument } from '../core/notebook/open-document';
import { download } from '../widgets/download';

const SHOWN = 20_000;

/** A page's bare words, read with none of the code that shows a page. */
@Component({
  selector: 'tl-rescued-text',
  template: `
    <p role="alert">
      {{ reason() }} Nothing has been changed. Here is its text; History has its earlier versions.
    </p>
    <textarea class="input" rows="14" readonly aria-label="Text of this page" [value]="start()"></textarea>
    <div><button class="button" type="button" (click)="save()">Save all of the text</button></div>
  `,
  host: { class: 'stack' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class RescuedText {
  readonly page = input.required<OpenDocument>();
  readonly reason = input.required<string>();
  /** The name of one Y.Text. Without it, all. */
  readonly text = input<string>();

  private readonly words = computed(() => {
    const { doc } = this.page();
    const names = [...doc.share.keys()].filter((name) =>
      this.text() ? name === this.text() : /^(text$|box:)/.test(name),
    );
    return names
      .flatMap((name) => doc.getText(name).toDelta() as { insert: unknown }[])
      .map(({ insert }) => (typeof insert === 'string' ? insert : '\n'))
      .join('')
      .trim();
  });
  protected readonly start = computed(() => this.words().slice(0, SHOWN));

  protected save(): void {
    download(new Blob([this.words()], { type: 'text/plain' }), 'Rescued page.txt');
  }
}
