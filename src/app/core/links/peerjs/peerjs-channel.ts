import type { DataConnection } from 'peerjs';
import type { Channel, ChannelListener, Lane } from '../transport';

/** More than this is held back here: a browser closes a channel whose own buffer overflows. */
const HIGH_WATER = 2 * 1024 * 1024;
const LOW_WATER = { messages: 128 * 1024, bulk: 1024 * 1024 };
/** Both ends make the bulk channel under this number, so that it needs no signalling. */
const BULK_ID = 100;

/** Sends on a data channel directly, because PeerJS's queue cannot be paced. */
class PacedLane implements Lane {
  private queue: Uint8Array[] = [];
  private waiting: (() => void)[] = [];
  private closed = false;

  constructor(
    private readonly channel: RTCDataChannel,
    lowWater: number,
    private readonly broke: () => void,
  ) {
    channel.bufferedAmountLowThreshold = lowWater;
    for (const type of ['open', 'bufferedamountlow']) channel.addEventListener(type, () => this.pump());
  }

  send(frame: Uint8Array): void {
    if (!this.closed && this.queue.push(frame) === 1) this.pump();
  }

  drained(): Promise<void> {
    return this.isDrained() ? Promise.resolve() : new Promise((resolve) => this.waiting.push(resolve));
  }

  close(): void {
    this.closed = true;
    this.queue = [];
    this.pump();
  }

  private isDrained(): boolean {
    return (
      this.closed ||
      (!this.queue.length && this.channel.bufferedAmount <= this.channel.bufferedAmountLowThreshold)
    );
  }

  private pump(): void {
    const { channel } = this;
    try {
      while (
        this.queue.length &&
        channel.readyState !== 'connecting' &&
        channel.bufferedAmount < HIGH_WATER
      ) {
        channel.send(this.queue.shift() as Uint8Array<ArrayBuffer>);
      }
    } catch {
      // The channel is closing. Whatever was not sent is reconciled over the next link.
      this.broke();
    }
    if (this.isDrained()) for (const resolve of this.waiting.splice(0)) resolve();
  }
}

/** An open PeerJS connection. */
export class PeerJsChannel implements Channel {
  readonly fingerprints: Channel['fingerprints'];
  readonly bulk: PacedLane;
  private readonly messages: PacedLane;
  private readonly peerConnection: RTCPeerConnection;
  private listener: ChannelListener | null = null;
  private closed = false;

  constructor(private readonly connection: DataConnection) {
    const { localDescription, remoteDescription } = (this.peerConnection = connection.peerConnection);
    this.fingerprints = {
      local: fingerprintsIn(localDescription),
      remote: fingerprintsIn(remoteDescription),
    };
    const bulk = this.peerConnection.createDataChannel('bulk', { negotiated: true, id: BULK_ID });
    this.messages = new PacedLane(connection.dataChannel, LOW_WATER.messages, () => this.close());
    this.bulk = new PacedLane(bulk, LOW_WATER.bulk, () => this.close());
    const take = (data: unknown, lane: 'frame' | 'bulk'): void =>
      data instanceof ArrayBuffer ? this.listener?.[lane](new Uint8Array(data)) : this.close();
    bulk.binaryType = 'arraybuffer';
    bulk.onmessage = ({ data }) => take(data, 'bulk');
    connection.on('data', (data) => take(data, 'frame')).on('close', () => this.close());
  }

  send(frame: Uint8Array): void {
    this.messages.send(frame);
  }

  drained(): Promise<void> {
    return this.messages.drained();
  }

  listen(listener: ChannelListener): void {
    this.listener = listener;
  }

  async isRelayed(): Promise<boolean | null> {
    type Entry = { id: string } & Partial<Record<string, string | boolean>>;
    const entries: Entry[] = [];
    // A connection that is closing has none.
    (await this.peerConnection.getStats().catch(() => null))?.forEach((entry: Entry) => entries.push(entry));
    // Firefox marks the pair itself, and the others name it in the transport.
    const pair = entries.find(
      (entry) => entry['selected'] || entries.some((other) => other['selectedCandidatePairId'] === entry.id),
    );
    const ends = [pair?.['localCandidateId'], pair?.['remoteCandidateId']];
    return pair
      ? entries.some(
          (entry) =>
            ends.includes(entry.id) && (entry['candidateType'] === 'relay' || !!entry['relayProtocol']),
        )
      : null;
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.messages.close();
    this.bulk.close();
    this.connection.close();
    this.listener?.closed();
    this.listener = null;
  }
}

/** All of them, so that a signalling server cannot slip its own in beside the real one. */
function fingerprintsIn(description: RTCSessionDescription | null): string {
  const lines = description?.sdp.toLowerCase().match(/(?<=^a=fingerprint:).*$/gm) ?? [];
  return [...new Set(lines.map((line) => line.trim()))].sort().join(',');
}
