import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { encode } from 'uqr';

/** Longer than this, a code is too fine for a phone to read from a screen. */
const LONGEST = 1200;

@Component({
  selector: 'tl-qr-code',
  template: `
    @if (code(); as code) {
      <svg role="img" aria-label="QR code of the link" shape-rendering="crispEdges" [attr.viewBox]="code.box">
        <path [attr.d]="code.path" />
      </svg>
    }
  `,
  styles:
    ':host { flex: none } svg { display: block; width: var(--qr, 168px); border-radius: 6px; background: #fff; fill: #000 }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class QrCode {
  readonly text = input.required<string>();
  protected readonly code = computed(() => {
    if (this.text().length > LONGEST) return null;
    const { size, data } = encode(this.text(), { border: 3 });
    return {
      box: `0 0 ${size} ${size}`,
      path: data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ''))).join(''),
    };
  });
}
