import { ChangeDetectionStrategy, Component, computed, DestroyRef, inject, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { MAT_DIALOG_DATA, MatDialogClose, MatDialogRef } from '@angular/material/dialog';
import { messageOf } from '../../core/bus/bus';
import { randomId } from '../../core/bytes/ids';
import { isPairing, parseInvitation } from '../../core/peers/admission/invite-link';
import type { Invitation, JoinAttempt, JoinProgress } from '../../core/peers/state/network-state';
import { Workspace } from '../../core/workspace';
import { DialogFrame } from '../../widgets/dialog-frame';
import { JOIN_FAILURES } from './join-failures';

const PHASES = {
  connecting: 'Connecting…',
  waiting: 'Waiting for them to let you in…',
  away: 'They are not online now. You get in when they are back.',
};

@Component({
  selector: 'tl-join-dialog',
  imports: [DialogFrame, MatDialogClose],
  templateUrl: './join-dialog.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class JoinDialog {
  private readonly workspace = inject(Workspace);
  private readonly dialog = inject<MatDialogRef<JoinDialog, { notebook: string | null }>>(MatDialogRef);
  private attempt: JoinAttempt | null = null;
  protected readonly link = inject<string>(MAT_DIALOG_DATA);
  protected readonly name = this.workspace.settings.values.name;
  protected readonly phase = signal<keyof typeof PHASES | null>(null);
  protected readonly error = signal('');
  protected readonly phases = PHASES;
  protected readonly typed = signal(this.link);
  /** What the link would do, said before it is done. */
  protected readonly preview = computed(() => {
    try {
      const invitation = parseInvitation(this.typed());
      return {
        pairing: isPairing(invitation),
        server: invitation.route && new URL(invitation.route.signalling).host,
      };
    } catch {
      // It is said once the user presses Join.
      return null;
    }
  });

  constructor() {
    this.workspace.network.state$.pipe(takeUntilDestroyed()).subscribe(({ join }) => {
      if (join && join.attempt === this.attempt?.attempt) this.show(join);
    });
    inject(DestroyRef).onDestroy(() => this.end());
  }

  protected join(typed: string, name: string): void {
    const { bus, library, membership, settings } = this.workspace;
    const invitation = this.read(typed);
    if (!invitation) return;
    const { notebook } = invitation;
    if (notebook && library.get(notebook) && membership.roleOf(notebook))
      return this.dialog.close({ notebook });
    if (name !== settings.values.name) bus.dispatch({ type: 'settings.change', values: { name } });
    this.attempt = { attempt: randomId(), invitation };
    this.phase.set('connecting');
    bus.dispatch({ type: 'join.request', ...this.attempt });
  }

  protected waitInBackground(): void {
    if (this.attempt) this.workspace.bus.dispatch({ type: 'join.request', ...this.attempt, patient: true });
    this.attempt = null;
    this.dialog.close();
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
    if (progress.phase === 'joined') return this.dialog.close(progress);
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
