import { inject, Injectable, Injector } from '@angular/core';

export interface NoticeAction {
  readonly label: string;
  readonly run: () => void;
}

/** Short messages at the foot of the window. */
@Injectable({ providedIn: 'root' })
export class Notices {
  private readonly injector = inject(Injector);

  say(message: string, action?: NoticeAction): void {
    void this.show(message, action ? 8000 : 3500, action);
  }

  /** Stays until it is dismissed. */
  warn(message: string): void {
    void this.show(message, 0, { label: 'Dismiss', run: () => undefined });
  }

  async copy(text: string, what: string): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      this.say(`${what} copied.`);
    } catch {
      // The user is told, and can still copy by hand.
      this.warn('The browser did not allow copying. Select the text and copy it yourself.');
    }
  }

  private async show(message: string, duration: number, action?: NoticeAction): Promise<void> {
    const { MatSnackBar } = await import('@angular/material/snack-bar');
    const notice = this.injector.get(MatSnackBar).open(message, action?.label, { duration });
    notice.onAction().subscribe(() => action?.run());
  }
}
