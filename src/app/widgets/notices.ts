import { inject, Injectable, Injector } from '@angular/core';
import { element } from './dom';

export interface NoticeAction {
  readonly label: string;
  readonly run: () => void;
}

export interface Progress {
  cancelled: boolean;
  readonly whenCancelled: Promise<unknown>;
  show(share: number): void;
  end(): void;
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

  /** For long work, which looks at `cancelled` as it goes. */
  progress(label: string): Progress {
    const bar = element('progress', { ariaLabel: label });
    const cancel = element('button', {
      className: 'button',
      textContent: 'Cancel',
      onclick: () => (progress.cancelled = true),
    });
    const panel = element(
      'div',
      { className: 'floating progress', popover: 'manual', role: 'status' },
      `${label}…`,
      bar,
      cancel,
    );
    const progress: Progress = {
      cancelled: false,
      whenCancelled: new Promise((resolve) => cancel.addEventListener('click', resolve)),
      show: (share) => (bar.value = share),
      end: () => panel.remove(),
    };
    document.body.appendChild(panel).showPopover();
    return progress;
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
