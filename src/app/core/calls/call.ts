import { BehaviorSubject, Subscription } from 'rxjs';
import { messageOf, type Bus } from '../bus/bus';
import { randomId } from '../bytes/ids';
import type { Device } from '../identity/device';
import type { PeerId } from '../identity/peer-id';
import type { CallState, Signal } from '../links/call-messages';
import type { NetworkHost } from '../peers/network-host';
import { callLock, type Caller } from '../peers/state/call-state';
import type { Database } from '../storage/database';
import { capture } from './capture';
import { MediaLink, type Source, type Tracks } from './media-link';

export const MOST_PEOPLE = 6;
const [RING_MS, RECONNECT_MS] = [45_000, 60_000];

export type Invite = Pick<CallState, 'room' | 'with' | 'ringing'>;
export type Ending = NonNullable<Signal['ending']> | 'hung up' | 'full' | 'lost' | 'elsewhere';

interface Needs {
  readonly bus: Bus;
  readonly database: Database;
  readonly device: Device;
  readonly network: NetworkHost;
}

/** This tab's part in one call. Each pair of people has a connection of its own. */
export class Call {
  /** Emits whenever anything that is shown has changed. */
  readonly changes$ = new BehaviorSubject(null);
  /** By session. */
  readonly links = new Map<string, MediaLink>();
  readonly ended: Promise<Ending>;
  state: CallState;
  tracks: Tracks = {};
  others: Caller[] = [];
  /** Why a device could not be opened. */
  trouble = '';
  private readonly lifetime = new Subscription();
  private finish!: (ending: Ending) => void;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private joined = false;

  constructor(
    private readonly needs: Needs,
    invite: Invite,
    private readonly configuration: Promise<RTCConfiguration>,
  ) {
    const seat = this.callers(invite.room).length;
    this.state = { ...invite, seat, session: randomId(), microphone: false, camera: false, screen: false };
    this.ended = new Promise((resolve) => (this.finish = resolve));
    if (seat >= MOST_PEOPLE) this.end('full');
    else
      void navigator.locks.request(callLock(needs.database.name), { ifAvailable: true }, (lock) =>
        lock ? this.run() : this.end('elsewhere'),
      );
  }

  get isBetweenTwo(): boolean {
    return this.state.room !== this.state.with;
  }

  async use(source: Source, deviceId?: string): Promise<void> {
    this.trouble = '';
    const track = await capture(source, deviceId).catch(
      (error) => ((this.trouble = `${messageOf(error)} You can still listen.`), null),
    );
    if (this.lifetime.closed) return track?.stop();
    // The browser's own "Stop sharing", or a device that is unplugged.
    track?.addEventListener('ended', () => this.tracks[source] === track && this.put(source));
    if (track) this.put(source, track);
    else this.changes$.next(null);
  }

  /** Muting closes the microphone, so that the browser's own indicator is true. */
  put(source: Source, track?: MediaStreamTrack): void {
    this.tracks[source]?.stop();
    this.tracks = { ...this.tracks, [source]: track };
    for (const link of this.links.values()) link.updateTracks();
    this.announce({ [source]: !!track });
  }

  hangUp(): void {
    if (this.isBetweenTwo) this.send(this.state.with, { ending: this.state.ringing ? 'cancelled' : 'left' });
    this.end('hung up');
  }

  private async run(): Promise<void> {
    const { bus, network } = this.needs;
    void this.use('microphone');
    const configuration = await this.configuration;
    if (this.lifetime.closed) return;
    this.joined = true;
    this.announce({});
    this.lifetime.add(
      bus
        .on('network.signal in')
        .subscribe(({ peer, signal }) => signal.room === this.state.room && this.hear(peer, signal)),
    );
    this.lifetime.add(network.state$.subscribe(() => this.review(configuration)));
    await this.ended;
  }

  private callers(room: string): Caller[] {
    return this.needs.network.state$.value.calls.filter((caller) => caller.room === room);
  }

  private review(configuration: RTCConfiguration): void {
    const self = { peer: this.needs.device.id, seat: this.state.seat };
    const all = this.callers(this.state.room).filter(
      ({ peer }) => !this.isBetweenTwo || peer === this.state.with,
    );
    const seated = [self, ...all]
      .sort((a, b) => a.seat - b.seat || (a.peer < b.peer ? -1 : 1))
      .slice(0, MOST_PEOPLE);
    if (!seated.includes(self)) return this.end('full');
    this.others = all.filter((caller) => seated.includes(caller));
    for (const [session, link] of this.links)
      if (!this.others.some((caller) => caller.session === session) && this.links.delete(session))
        link.close();
    for (const { peer, session } of this.others.filter((caller) => !this.links.has(caller.session))) {
      this.links.set(
        session,
        new MediaLink({
          configuration,
          offering: self.peer < peer,
          tracks: () => this.tracks,
          send: (signal) => this.send(peer, signal),
          changed: () => this.changes$.next(null),
        }),
      );
    }
    if (this.others.length) {
      clearTimeout(this.timer);
      this.timer = undefined;
      if (this.state.ringing) this.announce({ ringing: false });
    } else if (this.isBetweenTwo) {
      this.timer ??= setTimeout(() => this.giveUp(), this.state.ringing ? RING_MS : RECONNECT_MS);
    }
    this.changes$.next(null);
  }

  private giveUp(): void {
    if (this.state.ringing) this.send(this.state.with, { ending: 'unanswered' });
    this.end(this.state.ringing ? 'unanswered' : 'lost');
  }

  private hear(peer: PeerId, signal: Signal): void {
    if (signal.ending && peer === this.state.with) this.end(signal.ending);
    else this.links.get(this.others.find((caller) => caller.peer === peer)?.session ?? '')?.receive(signal);
  }

  private send(peer: PeerId, signal: Omit<Signal, 'room'>): void {
    this.needs.bus.dispatch({
      type: 'network.signal out',
      peer,
      signal: { ...signal, room: this.state.room },
    });
  }

  private announce(fields: Partial<CallState>): void {
    this.state = { ...this.state, ...fields };
    if (this.joined) this.needs.bus.dispatch({ type: 'network.call', state: this.state });
    this.changes$.next(null);
  }

  private end(ending: Ending): void {
    this.lifetime.unsubscribe();
    clearTimeout(this.timer);
    for (const link of this.links.values()) link.close();
    for (const track of Object.values(this.tracks)) track?.stop();
    if (this.joined) this.needs.bus.dispatch({ type: 'network.call', state: null });
    this.joined = false;
    this.finish(ending);
  }
}
