import { ChangeDetectionStrategy, Component, DestroyRef, inject, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { MAT_DIALOG_DATA, MatDialogClose } from '@angular/material/dialog';
import { interval, map } from 'rxjs';
import { messageOf } from '../../core/bus/bus';
import { capture } from '../../core/calls/capture';
import { extensionOf } from '../../core/text/model/attachment-url';
import { DialogFrame } from '../../widgets/dialog-frame';

/** Records for as long as it is open. However it is closed the recording is kept, unless Discard was pressed. */
@Component({
  selector: 'tl-voice-dialog',
  imports: [DialogFrame, MatDialogClose],
  template: `
    <tl-dialog heading="Voice note">
      @if (error()) {
        <p class="error" role="alert">{{ error() }}</p>
      } @else {
        <p class="row" role="timer"><span class="dot" [class.bad]="started()"></span>{{ status() }}</p>
        <div class="row end">
          <button class="button" mat-dialog-close (click)="discarded = true">Discard</button>
          <button class="button primary" mat-dialog-close cdkFocusInitial>Stop and add</button>
        </div>
      }
    </tl-dialog>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class VoiceDialog {
  private readonly keep = inject<(recording: File) => void>(MAT_DIALOG_DATA);
  private readonly lifetime = inject(DestroyRef);
  protected readonly started = signal(0);
  protected readonly status = toSignal(interval(250).pipe(map(() => this.describe())), {
    initialValue: 'Waiting for the microphone…',
  });
  protected readonly error = signal('');
  protected discarded = false;

  constructor() {
    capture('microphone')
      .then((track) => track && this.record(track))
      .catch((error) => this.error.set(messageOf(error)));
  }

  private describe(): string {
    const seconds = Math.floor((performance.now() - this.started()) / 1000);
    return this.started()
      ? `Recording, ${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`
      : 'Waiting for the microphone…';
  }

  private record(track: MediaStreamTrack): void {
    if (this.lifetime.destroyed) return track.stop();
    this.lifetime.onDestroy(() => track.stop());
    const recorder = new MediaRecorder(new MediaStream([track]));
    const name = `Voice note ${new Date().toLocaleString('sv').replaceAll(':', '.')}`;
    recorder.ondataavailable = ({ data }) => {
      if (data.size && !this.discarded) this.keep(new File([data], `${name}.${extensionOf(data.type)}`));
    };
    recorder.start();
    this.started.set(performance.now());
  }
}
