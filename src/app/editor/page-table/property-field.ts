import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  ElementRef,
  input,
  output,
  viewChild,
} from '@angular/core';
import { typedValue, type PropertyValue } from '../../core/markdown/properties';
import { fitsType, type Column } from '../../core/search/page-table';

/** One property of one page. A value that does not fit its column's type is shown as text, and so is not lost. */
@Component({
  selector: 'tl-property-field',
  template: `<input
    #field
    dir="auto"
    step="any"
    [type]="type()"
    [attr.list]="choices()"
    [attr.aria-label]="label()"
    [disabled]="disabled()"
    [class.chosen]="choices() && value()"
    (input)="whenDone() || typed(field)"
    (change)="whenDone() && typed(field)"
  />`,
  styles: `
    input:not([type='checkbox']) {
      width: 100%;
      min-width: 7em;
      height: var(--target);
      padding: 0 8px;
      border: 0;
      background: none;
    }
    input[type='checkbox'] {
      display: block;
      width: 16px;
      height: 16px;
      margin: 7px 8px;
    }
    .chosen {
      color: var(--accent);
      font-weight: 520;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PropertyField {
  readonly column = input.required<Column>();
  readonly value = input.required<PropertyValue>();
  readonly label = input.required<string>();
  readonly disabled = input.required<boolean>();
  /** The ID of a datalist. */
  readonly choices = input<string | null>(null);
  /** Set where each new value moves the field, which must not happen in the middle of a word. */
  readonly whenDone = input(false);
  readonly changed = output<PropertyValue>();

  private readonly field = viewChild.required<ElementRef<HTMLInputElement>>('field');
  protected readonly type = computed(() => {
    const { type } = this.column();
    return type !== 'choice' && fitsType(this.value(), type) ? type : 'text';
  });

  constructor() {
    effect(() => {
      const [field, value] = [this.field().nativeElement, this.value()];
      // The index lags behind typing.
      if (field.type === 'checkbox' || document.activeElement !== field)
        Object.assign(field, { value: [value].flat().join(', '), checked: value === true });
    });
  }

  protected typed({ checked, value }: HTMLInputElement): void {
    this.changed.emit(this.type() === 'checkbox' ? checked : typedValue(value, this.value()));
  }
}
