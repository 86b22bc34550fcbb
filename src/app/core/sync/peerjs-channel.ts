import type { DataConnection } from 'peerjs';
import type { Channel, ChannelListener } from './transport';

/** More than this is held back here: a browser closes a channel whose own buffer overflows. */
const HIGH_WATER = 512 * 1024;
const LOW_WATER = 128 * 1024;

/** An open PeerJS connection. It uses the data channel directly, because PeerJS's queue cannot be paced. */
export class PeerJsChannel implements Channel {
  readonly fingerprints: Channel['fingerprints'];
  private readonly channel: RTCDataChannel;
  private queue: Uint8Array[] = [];
  private waiting: (() => void)[] = [];
  private listener: ChannelListener | null = null;
  private closed = false;

  constructor(private readonly connection: DataConnection) {
    const { localDescription, remoteDescription } = connection.peerConnection;
    this.fingerprints = {
      local: fingerprintsIn(localDescription),
      remote: fingerprintsIn(remoteDescription),
    };
    this.channel = connection.dataChannel;
    this.channel.bufferedAmountLowThreshold = LOW_WATER;
    this.channel.addEventListener('bufferedamountlow', () => this.pump());
    connection.on('close', () => this.close());
    connection.on('data', (data) => {
      if (data instanceof ArrayBuffer) this.listener?.frame(new Uint8Array(data));
      else this.close();
    });
  }

  send(frame: Uint8Array): void {
    if (this.closed) return;
    if (this.queue.push(frame) === 1) this.pump();
  }

  drained(): Promise<void> {
    return this.isDrained() ? Promise.resolve() : new Promise((resolve) => this.waiting.push(resolve));
  }

  listen(listener: ChannelListener): void {
    this.listener = listener;
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.queue = [];
    this.connection.close();
    this.pump();
    this.listener?.closed();
    this.listener = null;
  }

  private isDrained(): boolean {
    return this.closed || (!this.queue.length && this.channel.bufferedAmount <= LOW_WATER);
  }

  private pump(): void {
    try {
      while (this.queue.length && this.channel.bufferedAmount < HIGH_WATER) {
        this.channel.send(this.queue.shift() as Uint8Array<ArrayBuffer>);
      }
    } catch {
      // The channel is closing. Whatever was not sent is reconciled over the next link.
      this.close();
    }
    if (this.isDrained()) for (const resolve of this.waiting.splice(0)) resolve();
  }
}

/** All of them, so that a signalling server cannot slip its own in beside the real one. */
function fingerprintsIn(description: RTCSessionDescription | null): string {
  const lines = description?.sdp.toLowerCase().match(/(?<=^a=fingerprint:).*$/gm) ?? [];
  return [...new Set(lines.map((line) => line.trim()))].sort().join(',');
}
