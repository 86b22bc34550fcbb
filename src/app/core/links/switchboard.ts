import { BehaviorSubject, distinctUntilChanged, Subject, type Observable } from 'rxjs';
import { randomId } from '../bytes/ids';
import type { Device } from '../identity/device';
import type { PeerId } from '../identity/peer-id';
import { handshake } from './handshake';
import { Link } from './link';
import { RateLimit } from './rate-limit';
import { Redial } from './redial';
import { ConnectionError, type Channel, type Transport } from './transport';
import { Wire } from './wire';

/** Whoever comes online dials everyone, so redialling is only for connections that broke. */
const LONGEST_REDIAL_MS = 60_000;
export const MAX_STRANGERS = 32;
export const CALLS_IN_TEN_SECONDS = 100;

interface Wanted {
  redial: Redial;
  timer?: ReturnType<typeof setTimeout>;
}

/** Keeps one proven link to each device: dials those that are wanted, and answers whoever calls. */
export class Switchboard {
  private readonly session = randomId();
  private readonly current = new BehaviorSubject(new Map<PeerId, Link>());
  private readonly opened = new Subject<Link>();
  private readonly wires = new Set<Wire>();
  private readonly dialling = new Map<PeerId, Promise<Link>>();
  private readonly wanted = new Map<PeerId, Wanted>();
  private online = false;
  private closed = false;

  /** Subscribers register their message handlers here, before the link's first message is read. */
  readonly opened$: Observable<Link> = this.opened.asObservable();
  readonly links$: Observable<ReadonlyMap<PeerId, Link>> = this.current.asObservable();

  constructor(
    private readonly transport: Transport,
    private readonly device: Device,
    private readonly isBlocked: (peer: PeerId) => boolean,
  ) {
    const calls = new RateLimit(CALLS_IN_TEN_SECONDS, 10_000);
    transport.incoming$.subscribe((channel) => {
      if (!calls.allows()) return channel.close();
      // A caller who fails the handshake has been hung up on, and is nobody we could tell the user about.
      this.establish(channel, null).catch(() => undefined);
    });
    transport.state$.pipe(distinctUntilChanged()).subscribe((state) => {
      this.online = state === 'online';
      for (const [peer, wanted] of this.wanted) {
        wanted.redial = new Redial(LONGEST_REDIAL_MS);
        this.keepUp(peer);
      }
    });
  }

  get links(): Link[] {
    return [...this.current.value.values()];
  }

  linkTo(peer: PeerId): Link | undefined {
    return this.current.value.get(peer);
  }

  /** The devices to stay connected to. */
  want(peers: ReadonlySet<PeerId>): void {
    for (const { peer, wire } of this.links) if (this.isBlocked(peer)) wire.close();
    for (const [peer, { timer }] of this.wanted) {
      if (peers.has(peer)) continue;
      clearTimeout(timer);
      this.wanted.delete(peer);
    }
    for (const peer of peers) {
      if (this.wanted.has(peer)) continue;
      this.wanted.set(peer, { redial: new Redial(LONGEST_REDIAL_MS) });
      this.keepUp(peer);
    }
  }

  isWanted(peer: PeerId): boolean {
    return this.wanted.has(peer);
  }

  connect(peer: PeerId, routine = false): Promise<Link> {
    const link = this.linkTo(peer);
    if (link?.wire.isOpen) return Promise.resolve(link);
    let dial = this.dialling.get(peer);
    if (!dial) {
      dial = this.transport
        .dial(peer, routine)
        .then((channel) => this.establish(channel, peer))
        .finally(() => this.dialling.delete(peer));
      this.dialling.set(peer, dial);
    }
    return dial;
  }

  close(): void {
    this.closed = true;
    this.want(new Set());
    for (const wire of this.wires) wire.close();
    this.transport.close();
  }

  private keepUp(peer: PeerId, routine = false): void {
    clearTimeout(this.wanted.get(peer)?.timer);
    if (!this.online) return;
    // A member who is away is normal, and shown as such.
    this.connect(peer, routine).catch((error) =>
      this.redialLater(peer, (redial) => redial.afterFailure(error)),
    );
  }

  private redialLater(peer: PeerId, delay: (redial: Redial) => number): void {
    const wanted = this.wanted.get(peer);
    if (!wanted) return;
    clearTimeout(wanted.timer);
    wanted.timer = setTimeout(() => this.keepUp(peer, true), delay(wanted.redial));
  }

  private async establish(channel: Channel, dialled: PeerId | null): Promise<Link> {
    const wire = new Wire(channel);
    if (this.closed) wire.close();
    this.wires.add(wire);
    void wire.closed.then(() => this.wires.delete(wire));
    const link = new Link(wire, await handshake(wire, this.device, this.session, dialled));
    if (this.isBlocked(link.peer)) wire.close();
    if (!wire.isOpen) throw new ConnectionError('dropped');

    const { peer } = link;
    const rival = this.linkTo(peer);
    // When both dial at once, both ends must drop the same one of the two links.
    if (
      rival?.wire.isOpen &&
      rival.proven.session === link.proven.session &&
      rival.proven.linkId < link.proven.linkId
    ) {
      wire.close();
      return rival;
    }
    const strangers = [...this.current.value.keys()].filter((other) => !this.isWanted(other));
    if (!dialled && !this.isWanted(peer) && strangers.length >= MAX_STRANGERS) {
      wire.close();
      throw new ConnectionError('busy');
    }
    rival?.wire.close();
    this.adopt(link);
    return link;
  }

  private adopt(link: Link): void {
    const { peer } = link;
    const since = performance.now();
    this.current.value.set(peer, link);
    link.wire.ping();
    this.opened.next(link);
    this.current.next(this.current.value);
    void link.run().then(() => {
      if (this.linkTo(peer) !== link) return;
      this.current.value.delete(peer);
      this.current.next(this.current.value);
      this.redialLater(peer, (redial) => redial.afterLink(performance.now() - since));
    });
  }
}
