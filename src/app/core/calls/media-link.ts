import { randomId } from '../bytes/ids';
import type { Signal } from '../links/call-messages';
import { countConnection } from '../links/connection-count';

/** Every connection has one transceiver for each, from its start, so that none is ever negotiated again. */
export const SOURCES = ['microphone', 'camera', 'screen'] as const;
export type Source = (typeof SOURCES)[number];
export type Tracks = Readonly<Partial<Record<Source, MediaStreamTrack>>>;

const [CONNECT_MS, RECOVER_MS] = [12_000, 4000];
/** Each offer that fails waits longer than the last, up to this many times `CONNECT_MS`. */
const LONGEST_WAIT = 5;
const SPEAKING_LEVEL = 0.02;

export interface LinkSetting {
  readonly configuration: RTCConfiguration;
  /** Of two devices, one makes every offer, and starts again when the connection fails. */
  readonly offering: boolean;
  tracks(): Tracks;
  send(signal: Omit<Signal, 'room'>): void;
  changed(): void;
}

/** The media between this device and one other. */
export class MediaLink {
  streams: Partial<Record<Source, MediaStream>> = {};
  private connection: RTCPeerConnection | null = null;
  private attempt = '';
  /** Since it was last connected. */
  private offers = 0;
  private steps: Promise<unknown> = Promise.resolve();
  private watchdog: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly setting: LinkSetting) {
    if (setting.offering) this.offer();
  }

  get isConnected(): boolean {
    return this.connection?.connectionState === 'connected';
  }

  get isSpeaking(): boolean {
    const [source] =
      (this.isConnected && this.connection?.getReceivers()[0]?.getSynchronizationSources()) || [];
    return (source?.audioLevel ?? 0) > SPEAKING_LEVEL;
  }

  receive({ attempt = '', description, candidate }: Signal): void {
    if (description?.type === 'offer' && !this.setting.offering) this.open(attempt);
    if (attempt !== this.attempt) return;
    this.step(async (connection) => {
      if (candidate) await connection.addIceCandidate(candidate);
      if (description) await connection.setRemoteDescription(description);
      if (description?.type === 'offer') await this.describe(connection);
    });
  }

  updateTracks(): void {
    this.step((connection) => this.attach(connection));
  }

  close(): void {
    clearTimeout(this.watchdog);
    this.connection?.close();
    this.connection = null;
  }

  private offer(): void {
    const connection = this.open(randomId());
    for (const source of SOURCES) connection.addTransceiver(source === 'microphone' ? 'audio' : 'video');
    this.step(() => this.describe(connection));
    this.offerAgainIn(CONNECT_MS * Math.min(++this.offers, LONGEST_WAIT));
  }

  private offerAgainIn(delay: number): void {
    clearTimeout(this.watchdog);
    if (this.setting.offering) this.watchdog = setTimeout(() => this.isConnected || this.offer(), delay);
  }

  private open(attempt: string): RTCPeerConnection {
    this.close();
    const connection = new RTCPeerConnection({ ...this.setting.configuration, bundlePolicy: 'max-bundle' });
    countConnection(connection);
    [this.connection, this.attempt, this.streams, this.steps] = [connection, attempt, {}, Promise.resolve()];
    connection.onicecandidate = ({ candidate }) =>
      candidate &&
      this.step(async () =>
        this.setting.send({
          attempt,
          candidate: { candidate: candidate.candidate, sdpMid: candidate.sdpMid },
        }),
      );
    connection.ontrack = ({ track, transceiver }) => {
      const source = SOURCES[connection.getTransceivers().indexOf(transceiver)];
      if (source) this.streams = { ...this.streams, [source]: new MediaStream([track]) };
      this.setting.changed();
    };
    connection.onconnectionstatechange = () => {
      if (this.isConnected) this.offers = 0;
      else if (this.offers <= 1 && ['disconnected', 'failed'].includes(connection.connectionState))
        this.offerAgainIn(RECOVER_MS);
      this.setting.changed();
    };
    return connection;
  }

  private async describe(connection: RTCPeerConnection): Promise<void> {
    const { attempt } = this;
    for (const transceiver of connection.getTransceivers()) transceiver.direction = 'sendrecv';
    await this.attach(connection);
    await connection.setLocalDescription();
    this.setting.send({
      attempt,
      description: {
        type: this.setting.offering ? 'offer' : 'answer',
        sdp: connection.localDescription?.sdp ?? '',
      },
    });
  }

  private async attach(connection: RTCPeerConnection): Promise<void> {
    const transceivers = connection.getTransceivers();
    for (const [index, source] of SOURCES.entries())
      await transceivers[index]?.sender.replaceTrack(this.setting.tracks()[source] ?? null);
  }

  /** In order. After a step that fails the connection does not open, and the watchdog starts it again. */
  private step(work: (connection: RTCPeerConnection) => Promise<void>): void {
    const { connection } = this;
    this.steps = this.steps
      .then(() => (connection && connection === this.connection ? work(connection) : undefined))
      .catch(() => undefined);
  }
}
