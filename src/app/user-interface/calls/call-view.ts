import { CdkDragHandle } from '@angular/cdk/drag-drop';
import {
  afterEveryRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  ElementRef,
  inject,
  input,
  signal,
} from '@angular/core';
import { interval, merge } from 'rxjs';
import type { Call } from '../../core/calls/call';
import type { Source } from '../../core/calls/media-link';
import { nameOf } from '../../core/identity/contacts';
import { Workspace } from '../../core/workspace';
import { follow } from '../../widgets/follow';
import type { MenuItem } from '../../widgets/menu-item';
import { Menus } from '../../widgets/menus';
import { Tool } from '../../widgets/tool';
import { CallTile, type Tile } from './call-tile';

const ownStreams = new WeakMap<MediaStreamTrack, MediaStream>();
const streamOf = (track?: MediaStreamTrack): MediaStream | undefined =>
  track && (ownStreams.get(track) ?? ownStreams.set(track, new MediaStream([track])).get(track));

@Component({
  selector: 'tl-call-view',
  imports: [CallTile, CdkDragHandle, Tool],
  template: `
    @let now = view();
    <div class="row" cdkDragHandle>
      <strong class="grow clip">{{ now.title }}</strong>
      <button
        [tlTool]="large() ? 'smaller' : 'larger'"
        label="Large"
        [attr.aria-pressed]="large()"
        (click)="large.set(!large())"
      ></button>
    </div>
    <div class="tiles" role="list" aria-label="In the call">
      @for (tile of now.tiles; track tile.session) {
        <tl-call-tile [tile]="tile" />
      }
    </div>
    @if (now.status) {
      <p class="quiet" role="status">{{ now.status }}</p>
    }
    @if (now.trouble) {
      <p class="error" role="alert">{{ now.trouble }}</p>
    }
    <div class="row controls">
      <button
        label="Mute"
        [tlTool]="now.state.microphone ? 'microphone' : 'muted'"
        [attr.aria-pressed]="!now.state.microphone"
        (click)="toggle('microphone')"
      ></button>
      <button
        tlTool="camera"
        label="Camera"
        [attr.aria-pressed]="now.state.camera"
        (click)="toggle('camera')"
      ></button>
      @if (canShareScreen) {
        <button
          tlTool="screen"
          label="Share screen"
          [attr.aria-pressed]="now.state.screen"
          (click)="toggle('screen')"
        ></button>
      }
      <button tlTool="settings" label="Devices" aria-haspopup="menu" (click)="chooseDevice($event)"></button>
      <span class="grow"></span>
      <button class="button danger" type="button" (click)="call().hangUp()">Leave call</button>
    </div>
  `,
  styles: `
    :host {
      gap: 8px;
    }
    :host(.large) {
      width: min(760px, 100vw - 24px);
    }
    [cdkDragHandle] {
      cursor: move;
    }
    .tiles {
      display: grid;
      grid-template-columns: repeat(auto-fit, minmax(max(130px, 32%), 1fr));
      align-items: end;
      gap: 10px;
      max-height: 60vh;
      padding: 4px;
      overflow-y: auto;
    }
    .controls {
      gap: 2px;
    }
  `,
  host: { role: 'region', 'aria-label': 'Call', class: 'floating stack', '[class.large]': 'large()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CallView {
  readonly call = input.required<Call>();

  private readonly workspace = inject(Workspace);
  private readonly menus = inject(Menus);
  private readonly devices = signal<Partial<Record<Source | 'speaker', string>>>({});
  private readonly ticks = follow<unknown>(() => merge(this.call().changes$, interval(250)), undefined);
  protected readonly large = signal(false);
  protected readonly canShareScreen = 'getDisplayMedia' in navigator.mediaDevices;
  protected readonly view = computed(() => {
    const { state, others, links, tracks, trouble, isBetweenTwo } = (this.ticks(), this.call());
    const { contacts, library, settings } = this.workspace;
    const contact = contacts.get(state.with);
    const own: Tile = {
      ...state,
      name: 'You',
      colour: settings.values.colour,
      connected: true,
      speaking: false,
      streams: { camera: streamOf(tracks.camera) },
    };
    const tiles = others.map((other): Tile => {
      const link = links.get(other.session);
      return {
        ...other,
        streams: link?.streams ?? {},
        speaking: !!link?.isSpeaking,
        connected: !!link?.isConnected,
      };
    });
    const alone = state.ringing
      ? 'Ringing…'
      : isBetweenTwo
        ? 'Reconnecting…'
        : 'Members who are online see this call, and can join.';
    return {
      state,
      trouble,
      tiles: [own, ...tiles],
      status: others.length ? '' : alone,
      title: contact ? nameOf(contact) : library.get(state.with)?.name,
    };
  });

  constructor() {
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    afterEveryRender(() => {
      const { speaker } = this.devices();
      // A speaker that has gone leaves the sound where it was.
      for (const audio of speaker ? host.querySelectorAll('audio') : [])
        if (audio.sinkId !== speaker) audio.setSinkId(speaker ?? '').catch(() => undefined);
    });
  }

  protected toggle(source: Source): void {
    if (this.call().tracks[source]) this.call().put(source);
    else void this.call().use(source, this.devices()[source]);
  }

  protected async chooseDevice({ currentTarget: button }: Event): Promise<void> {
    const all = await navigator.mediaDevices.enumerateDevices();
    const group = (kind: MediaDeviceKind, source: 'microphone' | 'camera' | 'speaker'): MenuItem[] =>
      all
        .filter((device) => device.kind === kind)
        .map(({ deviceId, label }, index) => ({
          label: label || `The ${source}`,
          icon: source === 'speaker' ? 'speaking' : source,
          checked: this.devices()[source] ? this.devices()[source] === deviceId : !index,
          run: () => {
            this.devices.update((chosen) => ({ ...chosen, [source]: deviceId }));
            if (source !== 'speaker' && this.call().tracks[source]) void this.call().use(source, deviceId);
          },
        }));
    this.menus.open(button as Element, [
      group('audioinput', 'microphone'),
      group('audiooutput', 'speaker'),
      group('videoinput', 'camera'),
    ]);
  }
}
