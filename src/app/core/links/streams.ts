import { Observable, type Subscriber } from 'rxjs';
import { MAX_FRAME_BYTES } from './frames';
import type { Link } from './link';

const HEADER_BYTES = 4;
const PART_BYTES = MAX_FRAME_BYTES - HEADER_BYTES;
/** Read from disk at a time, while the parts before are on their way. */
const READ_BYTES = 64 * PART_BYTES;

/**
 * Files over a link's bulk lane, which has a queue of its own, so that a keystroke never waits behind one. A frame
 * is a stream's number and the next bytes of it. The receiver chooses the number, and ignores any other.
 */
export class Streams {
  private readonly incoming = new Map<number, { left: number; subscriber: Subscriber<Uint8Array> }>();
  private readonly outgoing = new Set<number>();
  private count = 0;

  constructor(private readonly link: Link) {
    link.wire.onBulk = (frame) => this.take(frame);
    link.on('stop', ({ stream }) => void this.outgoing.delete(stream));
    link.on('absent', ({ stream }) =>
      this.incoming.get(stream)?.subscriber.error(new Error('The other device does not have the file.')),
    );
    void link.wire.closed.then(() =>
      this.incoming.forEach(({ subscriber }) => subscriber.error(new Error('The connection broke.'))),
    );
  }

  get sending(): number {
    return this.outgoing.size;
  }

  /** Emits `length` bytes in parts. `ask` sends whatever makes the peer start. Unsubscribing stops the peer. */
  receive(length: number, ask: (stream: number) => void): Observable<Uint8Array> {
    return new Observable((subscriber) => {
      const stream = ++this.count;
      const state = { left: length, subscriber };
      if (!length) return subscriber.complete();
      if (!this.link.wire.isOpen) return subscriber.error(new Error('The connection broke.'));
      this.incoming.set(stream, state);
      ask(stream);
      return () => {
        this.incoming.delete(stream);
        if (state.left) this.link.send({ type: 'stop', stream });
      };
    });
  }

  /** Sends for as long as `allowed` says so. Resolves with whether all of it went. */
  async send(stream: number, blob: Blob | undefined, allowed: (sent: number) => boolean): Promise<boolean> {
    const { wire } = this.link;
    const read = (start: number): Promise<ArrayBuffer> | undefined =>
      blob?.slice(start, start + READ_BYTES).arrayBuffer();
    let sent = 0;
    this.outgoing.add(stream);
    try {
      for (let next = read(0); next && blob && sent < blob.size;) {
        const bytes = new Uint8Array(await next);
        next = read(sent + bytes.length);
        await wire.channel.bulk.drained();
        if (!wire.isOpen || !this.outgoing.has(stream) || !allowed(sent)) break;
        for (let start = 0; start < bytes.length; start += PART_BYTES)
          wire.channel.bulk.send(framed(stream, bytes.subarray(start, start + PART_BYTES)));
        sent += bytes.length;
      }
      return sent === blob?.size;
    } finally {
      if (this.outgoing.delete(stream) && (!sent || sent !== blob?.size))
        this.link.send({ type: 'absent', stream });
    }
  }

  private take(frame: Uint8Array): void {
    if (frame.length <= HEADER_BYTES || frame.length > MAX_FRAME_BYTES)
      throw new Error('A frame is malformed.');
    const state = this.incoming.get(new DataView(frame.buffer, frame.byteOffset).getUint32(0));
    if (!state) return;
    const part = frame.subarray(HEADER_BYTES, HEADER_BYTES + state.left);
    state.left -= part.length;
    state.subscriber.next(part);
    if (!state.left) state.subscriber.complete();
  }
}

function framed(stream: number, part: Uint8Array): Uint8Array {
  const frame = new Uint8Array(HEADER_BYTES + part.length);
  new DataView(frame.buffer).setUint32(0, stream);
  frame.set(part, HEADER_BYTES);
  return frame;
}
