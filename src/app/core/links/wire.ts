import { framesOf, Reassembler } from './frames';
import { decodeMessage, encodeMessage, type Message } from './messages';
import { RateLimit } from './rate-limit';
import { ConnectionError, type Channel } from './transport';

/** The largest message from someone who shares no notebook with this device, and from someone who does. */
export const STRANGER_LIMIT = 256 * 1024;
export const MEMBER_LIMIT = 128 * 1024 * 1024;

/** In ten seconds. A member is limited by how fast its messages can be dealt with. */
export const STRANGER_FRAMES = 500;

const PING_EVERY_MS = 3000;
/** Counted in ticks and not by the clock, so that waking from sleep does not look like silence. */
const SILENT_TICKS_TO_CLOSE = 5;

/** Validated messages over a channel. It closes on anything malformed, and when the other end falls silent. */
export class Wire {
  readonly closed: Promise<void>;
  /** In milliseconds. */
  roundTrip: number | null = null;
  /** It refuses a frame by throwing. */
  onBulk: (frame: Uint8Array) => void = () => undefined;
  private strangerFrames: RateLimit | null = new RateLimit(STRANGER_FRAMES, 10_000);
  private pingedAt: number | null = null;
  private readonly reassembler = new Reassembler(STRANGER_LIMIT);
  private readonly inbox: { message: Message; size: number }[] = [];
  private readonly heartbeat: ReturnType<typeof setInterval>;
  private inboxBytes = 0;
  private silentTicks = 0;
  private wake: (() => void) | null = null;
  private onClosed!: () => void;
  private open = true;

  constructor(readonly channel: Channel) {
    this.closed = new Promise((resolve) => (this.onClosed = resolve));
    // PeerJS may never report that a connection is gone.
    this.heartbeat = setInterval(() => {
      if (++this.silentTicks > SILENT_TICKS_TO_CLOSE) this.close();
      else this.ping();
    }, PING_EVERY_MS);
    channel.listen({
      frame: (frame) => this.guard(() => this.receive(frame)),
      bulk: (frame) => this.guard(() => this.onBulk(frame)),
      closed: () => this.close(),
    });
  }

  get isOpen(): boolean {
    return this.open;
  }

  allowLargeMessages(): void {
    this.reassembler.limit = MEMBER_LIMIT;
    this.strangerFrames = null;
  }

  ping(): void {
    this.pingedAt ??= performance.now();
    this.send({ type: 'ping' });
  }

  send(message: Message): void {
    if (this.open) for (const frame of framesOf(encodeMessage(message))) this.channel.send(frame);
  }

  /** The next message. Rejects once the wire has closed. */
  async next(): Promise<Message> {
    while (this.open) {
      const first = this.inbox.shift();
      if (first) {
        this.inboxBytes -= first.size;
        return first.message;
      }
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    throw new ConnectionError('dropped');
  }

  close(): void {
    if (!this.open) return;
    this.open = false;
    clearInterval(this.heartbeat);
    this.channel.close();
    this.wake?.();
    this.onClosed();
  }

  private guard(take: () => void): void {
    this.silentTicks = 0;
    try {
      if (this.strangerFrames?.allows() === false) throw new Error('A stranger sends too many frames.');
      take();
    } catch (error) {
      // Nothing of a bad message has been passed on.
      console.warn('Closed a connection:', error);
      this.close();
    }
  }

  private receive(frame: Uint8Array): void {
    const encoded = this.reassembler.push(frame);
    const message = encoded && decodeMessage(encoded);
    if (!encoded || !message) return;
    if (message.type === 'ping') return this.send({ type: 'pong' });
    if (message.type === 'pong') {
      if (this.pingedAt !== null) this.roundTrip = performance.now() - this.pingedAt;
      this.pingedAt = null;
      return;
    }
    this.inboxBytes += encoded.length;
    if (this.inboxBytes > 4 * this.reassembler.limit)
      throw new Error('Messages arrive faster than they can be read.');
    this.inbox.push({ message, size: encoded.length });
    this.wake?.();
  }
}
