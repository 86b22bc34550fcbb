import { inject, Injectable, Injector, type Type } from '@angular/core';
import type { MatDialogConfig } from '@angular/material/dialog';
import { firstValueFrom } from 'rxjs';
import type { Question } from './ask-dialog';
import { overlays } from './overlays';
import { holdTypingForField } from './type-ahead';

@Injectable({ providedIn: 'root' })
export class Dialogs {
  private readonly injector = inject(Injector);

  /** Resolves with the dialog's answer, or null if it was dismissed. */
  async open<Answer>(
    component: Type<unknown>,
    data?: unknown,
    config?: MatDialogConfig,
  ): Promise<Answer | null> {
    const { MatDialog } = overlays.loaded ?? (await overlays());
    const dialog = this.injector
      .get(MatDialog)
      .open(component, { data, width: '440px', delayFocusTrap: false, ...config });
    // `mat-dialog-close` with no value answers with an empty string, so answers are wrapped or truthy.
    return ((await firstValueFrom(dialog.afterClosed())) as Answer | undefined) || null;
  }

  /** A dialog that hangs from the top bar and leaves the page in full view. */
  async panel(component: Type<unknown>): Promise<void> {
    const position = { top: '48px', right: '12px' };
    await this.open(component, null, {
      position,
      width: '360px',
      backdropClass: 'cdk-overlay-transparent-backdrop',
    });
  }

  async ask(question: Question): Promise<string | null> {
    holdTypingForField();
    const { AskDialog } = overlays.loaded ?? (await overlays());
    return (await this.open<{ text: string }>(AskDialog, question))?.text ?? null;
  }
}
