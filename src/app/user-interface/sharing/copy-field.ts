import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { Notices } from '../../widgets/notices';
import { Tool } from '../../widgets/tool';

@Component({
  selector: 'tl-copy-field',
  imports: [Tool],
  template: `
    <label class="field grow">
      <span>{{ label() }}</span>
      <input #field class="input code" readonly [value]="value()" (focus)="field.select()" />
    </label>
    <button
      tlTool="copy"
      label="Copy"
      [attr.aria-description]="label()"
      (click)="notices.copy(value(), label())"
    ></button>
  `,
  styles: `
    :host {
      display: flex;
      align-items: flex-end;
      gap: 6px;
    }
    button {
      min-height: max(var(--target), 34px);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CopyField {
  readonly label = input.required<string>();
  readonly value = input.required<string>();
  protected readonly notices = inject(Notices);
}
