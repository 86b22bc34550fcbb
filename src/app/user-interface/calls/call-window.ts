import { CdkDrag } from '@angular/cdk/drag-drop';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  signal,
  untracked,
} from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { Call, MOST_PEOPLE, type Ending, type Invite } from '../../core/calls/call';
import { nameOf } from '../../core/identity/contacts';
import { networkConfig } from '../../core/links/peerjs/network-config';
import type { Caller } from '../../core/peers/state/call-state';
import { Workspace } from '../../core/workspace';
import { Avatar } from '../../widgets/avatar';
import { Notices } from '../../widgets/notices';
import { SITE } from '../site/site';
import { CallView } from './call-view';
import { Calling } from './calling';
import { DropCard } from './drop-card';

/** Floats over every screen: the call, those who ring, and files on their way. */
@Component({
  selector: 'tl-call-window',
  imports: [Avatar, CallView, CdkDrag, DropCard],
  template: `
    @for (drop of calling.network().drops; track drop.id) {
      <tl-drop-card [drop]="drop" />
    }
    @for (caller of ringing(); track caller.session) {
      <div class="floating stack" role="alert">
        <div class="row">
          <tl-avatar [person]="caller" /><span class="grow clip"
            ><strong
              ><bdi>{{ caller.name }}</bdi></strong
            >
            is calling</span
          >
        </div>
        <div class="row end">
          <button class="button" type="button" (click)="decline(caller)">Decline call</button>
          <button
            class="button primary"
            type="button"
            (click)="calling.wanted.set({ room: caller.room, with: caller.peer, ringing: false })"
          >
            Accept call
          </button>
        </div>
      </div>
    }
    @if (calling.call(); as call) {
      <tl-call-view cdkDrag cdkDragBoundary="body" [call]="call" />
    }
  `,
  styles: `
    :host {
      position: fixed;
      right: 12px;
      bottom: 60px;
      z-index: 15;
      display: flex;
      flex-direction: column;
      align-items: flex-end;
      gap: 10px;
      pointer-events: none;
    }
    :host > * {
      width: min(320px, 100vw - 24px);
      padding: 10px 12px;
      pointer-events: auto;
    }
  `,
  host: {
    role: 'complementary',
    'aria-label': 'Calls and files',
    class: 'unprinted',
    '(window:pagehide)': 'calling.call()?.hangUp()',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CallWindow {
  private readonly workspace = inject(Workspace);
  private readonly notices = inject(Notices);
  /** The rooms that some tab of this device has answered or declined. */
  private readonly answered = signal<readonly string[]>([]);
  protected readonly calling = inject(Calling);
  protected readonly ringing = computed(() =>
    this.calling.network().calls.filter(({ ringing, room }) => ringing && !this.answered().includes(room)),
  );

  constructor() {
    const { bus } = this.workspace;
    effect(() => {
      const invite = this.calling.wanted();
      if (invite) untracked(() => void this.start(invite));
    });
    bus.events$.pipe(takeUntilDestroyed()).subscribe((event) => {
      const room =
        event.type === 'network.call'
          ? event.state?.room
          : event.type === 'network.signal out' && event.signal.room;
      if (room && !this.answered().includes(room)) this.answered.update((rooms) => [...rooms, room]);
      if (event.type !== 'network.signal in' || this.answered().includes(event.signal.room)) return;
      if (event.signal.ending === 'cancelled')
        this.notices.warn(`${this.nameOf(event.peer)} called, and hung up.`);
      if (event.signal.ending === 'unanswered')
        this.notices.warn(`You missed a call from ${this.nameOf(event.peer)}.`);
    });
  }

  protected decline({ peer, room }: Caller): void {
    this.workspace.bus.dispatch({ type: 'network.signal out', peer, signal: { room, ending: 'declined' } });
  }

  private async start(invite: Invite): Promise<void> {
    this.calling.wanted.set(null);
    if (this.calling.call()) return this.notices.say('You are in a call already. Leave it first.');
    const call = new Call(this.workspace, invite, this.configuration());
    this.calling.call.set(call);
    const ending = await call.ended;
    this.calling.call.set(null);
    const name = this.nameOf(invite.with);
    const words: Record<Ending, string> = {
      'hung up': '',
      declined: `${name} declined the call.`,
      busy: `${name} is in another call.`,
      unanswered: `${name} did not answer.`,
      cancelled: `${name} hung up.`,
      left: `${name} has left the call.`,
      lost: `The connection to ${name} was lost.`,
      full: `The call is full: it has room for ${MOST_PEOPLE} people.`,
      elsewhere: 'You are in a call in another tab.',
    };
    if (words[ending]) this.notices.say(words[ending], { label: 'Dismiss', run: () => undefined });
  }

  private async configuration(): Promise<RTCConfiguration> {
    const { settings, contacts } = this.workspace;
    // Without the site's servers, a direct connection may still be made.
    const own = (await networkConfig(SITE, settings.values).catch(() => null))?.iceServers ?? [];
    const invited = contacts
      .all()
      .filter(({ id }) => this.calling.network().connected.includes(id))
      .flatMap(({ route }) => route?.iceServers ?? []);
    return {
      iceServers: [
        ...new Map([...own, ...invited].map((server) => [JSON.stringify(server), server])).values(),
      ],
      iceTransportPolicy: settings.values.relayOnly ? 'relay' : 'all',
    };
  }

  private nameOf(peer: string): string {
    const contact = this.workspace.contacts.get(peer);
    return contact ? nameOf(contact) : 'Someone';
  }
}
