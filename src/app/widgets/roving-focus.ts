import { afterEveryRender, Directive, ElementRef, inject } from '@angular/core';

/** Makes the buttons of a toolbar one tab stop, with the arrow keys moving between them. */
@Directive({ selector: '[tlRovingFocus]', host: { '(keydown)': 'move($event)' } })
export class RovingFocus {
  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;

  constructor() {
    afterEveryRender(() => {
      // Buttons come and go with what is selected.
      const stops = this.buttons().filter(({ tabIndex }) => !tabIndex);
      if (stops.length !== 1) this.makeStop(0);
    });
  }

  protected move(event: KeyboardEvent): void {
    const buttons = this.buttons();
    const at = buttons.findIndex((button) => button === event.target);
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined || at < 0) return;
    event.preventDefault();
    event.stopPropagation();
    this.makeStop((next + buttons.length) % buttons.length)?.focus();
  }

  private buttons(): HTMLButtonElement[] {
    return [...this.host.querySelectorAll<HTMLButtonElement>('button:enabled')];
  }

  private makeStop(index: number): HTMLButtonElement | undefined {
    const buttons = this.buttons();
    buttons.forEach((button, at) => (button.tabIndex = at === index ? 0 : -1));
    return buttons[index];
  }
}
