import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import type { Source } from '../../core/calls/media-link';
import type { Profile } from '../../core/identity/settings-schema';
import { Avatar } from '../../widgets/avatar';
import { Icon } from '../../widgets/icon';

export interface Tile extends Profile, Readonly<Record<Source, boolean>> {
  readonly session: string;
  readonly streams: Partial<Record<Source, MediaStream>>;
  readonly speaking: boolean;
  readonly connected: boolean;
}

@Component({
  selector: 'tl-call-tile',
  imports: [Avatar, Icon],
  template: `
    @for (source of pictures; track source) {
      @if (tile()[source] && tile().streams[source]; as stream) {
        <video
          #video
          autoplay
          playsinline
          title="Double-click for full screen"
          [attr.aria-label]="tile().name + ': ' + source"
          [muted]="true"
          [srcObject]="stream"
          (dblclick)="video.requestFullscreen()"
        ></video>
      }
    }
    <audio autoplay [srcObject]="tile().streams.microphone ?? null"></audio>
    <div class="row">
      <tl-avatar aria-hidden="true" [person]="tile()" />
      <bdi class="grow clip">{{ tile().name }}</bdi>
      @if (!tile().connected) {
        <small class="quiet">Connecting…</small>
      } @else if (!tile().microphone) {
        <tl-icon class="quiet" name="muted" role="img" aria-label="Muted" />
      } @else if (tile().speaking) {
        <tl-icon class="speaking" name="speaking" role="img" aria-label="Speaking" />
      }
    </div>
  `,
  styles: `
    :host {
      display: block;
      min-width: 0;
    }
    :host(:has(video[aria-label$='screen'])) {
      grid-column: 1 / -1;
    }
    video {
      display: block;
      width: 100%;
      margin-bottom: 4px;
      border-radius: 7px;
      background: #000;
    }
    .speaking {
      color: var(--accent);
    }
    .row:has(.speaking) tl-avatar {
      box-shadow:
        0 0 0 2px var(--raised),
        0 0 0 4px var(--accent);
    }
  `,
  host: { role: 'listitem' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CallTile {
  readonly tile = input.required<Tile>();
  protected readonly pictures = ['screen', 'camera'] as const;
}
