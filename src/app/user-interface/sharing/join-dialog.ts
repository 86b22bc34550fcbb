import { ChangeDetectionStrategy, Component, DestroyRef, inject, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { MAT_DIALOG_DATA, MatDialogClose, MatDialogRef } from '@angular/material/dialog';
import { messageOf } from '../../core/bus/bus';
import { randomId } from '../../core/identity/ids';
import { parseInvitation } from '../../core/sync/invitation';
import type { Invitation, JoinProgress } from '../../core/sync/network-state';
import { Workspace } from '../../core/workspace';
import { DialogFrame } from '../../widgets/dialog-frame';
import { JOIN_FAILURES } from './join-failures';

@Component({
  selector: 'tl-join-dialog',
  imports: [DialogFrame, MatDialogClose],
  templateUrl: './join-dialog.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class JoinDialog {
  private readonly workspace = inject(Workspace);
  private readonly dialog = inject<MatDialogRef<JoinDialog, string>>(MatDialogRef);
  private attempt: string | null = null;
  protected readonly link = inject<string>(MAT_DIALOG_DATA);
  protected readonly name = this.workspace.settings.values.name;
  protected readonly phase = signal<'connecting' | 'waiting' | null>(null);
  protected readonly error = signal('');

  constructor() {
    this.workspace.network.state$.pipe(takeUntilDestroyed()).subscribe(({ join }) => {
      if (join?.attempt === this.attempt) this.show(join);
    });
    inject(DestroyRef).onDestroy(() => this.end());
  }

  protected join(typed: string, name: string): void {
    const { bus, library, settings } = this.workspace;
    const invitation = this.read(typed);
    if (!invitation) return;
    if (invitation.notebook && library.get(invitation.notebook))
      return this.dialog.close(invitation.notebook);
    if (name !== settings.values.name) bus.dispatch({ type: 'settings.change', values: { name } });
    this.attempt = randomId();
    this.phase.set('connecting');
    bus.dispatch({ type: 'join.request', attempt: this.attempt, invitation });
  }

  private read(typed: string): Invitation | null {
    const { device, library, settings } = this.workspace;
    try {
      const invitation = parseInvitation(typed);
      if (invitation.peer === device.id && !library.get(invitation.notebook ?? '')) {
        throw new Error('That is this device’s own peer ID. Enter the other person’s.');
      }
      if (settings.values.offline)
        throw new Error('“Work offline” is on. Switch it off in Settings to join.');
      this.error.set('');
      return invitation;
    } catch (error) {
      // Shown under the field.
      this.error.set(messageOf(error));
      return null;
    }
  }

  private show(progress: JoinProgress): void {
    if (progress.phase === 'joined') return this.dialog.close(progress.notebook);
    if (progress.phase !== 'failed') return this.phase.set(progress.phase);
    this.error.set(JOIN_FAILURES[progress.failure]);
    this.phase.set(null);
    this.end();
  }

  private end(): void {
    if (!this.attempt) return;
    this.attempt = null;
    this.workspace.bus.dispatch({ type: 'join.end' });
  }
}
