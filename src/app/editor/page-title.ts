import {
  ChangeDetectionStrategy,
  Component,
  effect,
  ElementRef,
  input,
  output,
  viewChild,
} from '@angular/core';
import { simpleDiffString } from 'lib0/diff';

export interface Titles {
  readonly title: string;
  readonly formerly: string;
  readonly typing: boolean;
}

/** A page's title. A peer may be typing in it too, so the caret is kept on its characters. */
@Component({
  selector: 'tl-page-title',
  template: `
    <textarea
      #field
      rows="1"
      dir="auto"
      aria-label="Page title"
      placeholder="Untitled"
      enterkeyhint="next"
      [readOnly]="!editable()"
      (focus)="formerly = field.value"
      (beforeinput)="noteSelection(field)"
      (input)="rename(field.value)"
      (keydown.enter)="finish($event)"
    ></textarea>
  `,
  styles: `
    textarea {
      display: block;
      width: 100%;
      padding: 0;
      overflow: hidden;
      border: 0;
      outline: 0;
      background: none;
      font-size: var(--title-size, 32px);
      font-weight: 700;
      line-height: 1.25;
      letter-spacing: -0.022em;
      caret-color: var(--accent);
      resize: none;
      field-sizing: content;

      &::placeholder {
        color: var(--field-line);
      }
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PageTitle {
  readonly value = input.required<string>();
  readonly editable = input.required<boolean>();
  readonly renamed = output<Titles>();
  readonly finished = output();
  private readonly field = viewChild.required<ElementRef<HTMLTextAreaElement>>('field');

  protected formerly = '';
  private replacing = false;

  constructor() {
    effect(() => {
      const field = this.field().nativeElement;
      const value = this.value();
      if (field.value !== value) {
        const { index, remove, insert } = simpleDiffString(field.value, value);
        field.setRangeText(insert, index, index + remove, 'preserve');
      }
      if (CSS.supports('field-sizing', 'content')) return;
      field.style.height = 'auto';
      field.style.height = `${field.scrollHeight}px`;
    });
  }

  focus(): void {
    this.field().nativeElement.focus();
  }

  protected noteSelection({ selectionStart, selectionEnd, value }: HTMLTextAreaElement): void {
    this.replacing = selectionEnd - selectionStart === value.length;
  }

  protected rename(typed: string): void {
    this.renamed.emit({
      title: typed.replaceAll('\n', ' '),
      formerly: this.formerly,
      typing: !this.replacing,
    });
  }

  protected finish(event: Event): void {
    if ((event as KeyboardEvent).isComposing) return;
    event.preventDefault();
    this.finished.emit();
  }
}
