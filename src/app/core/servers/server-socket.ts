import { Subject } from 'rxjs';
import * as v from 'valibot';
import { decodePacket, encodePacket } from '../links/packets';
import {
  isRefusal,
  PushSchema,
  Refusal,
  REPLIES,
  SUBPROTOCOL,
  type Push,
  type Reply,
  type Request,
  type RequestType,
} from './protocol';

const ReplySchema = v.looseObject({
  id: v.number(),
  status: v.optional(v.number()),
  message: v.optional(v.string(), ''),
});
const TICK_MS = 15_000;
/** A socket is dead after this many ticks with a question open, nothing heard and nothing more sent. */
const SILENT_TICKS = 4;

/** Questions and answers over one WebSocket, and what the server says unasked. */
export class ServerSocket {
  readonly pushes$ = new Subject<Push & { bytes: Uint8Array }>();
  readonly opened: Promise<void>;
  /** Resolves with the close code. */
  readonly closed: Promise<number>;
  private readonly socket: WebSocket;
  private readonly waiting = new Map<
    number,
    (answer: { fields: unknown; bytes: Uint8Array } | Error) => void
  >();
  private end!: (code: number) => void;
  private count = 0;
  private silence = 0;

  constructor(address: string, token: string) {
    const socket = (this.socket = new WebSocket(`${address.replace('http', 'ws')}api/v1/sync`, [
      SUBPROTOCOL,
      token,
    ]));
    socket.binaryType = 'arraybuffer';
    this.opened = new Promise((resolve) => (socket.onopen = () => resolve()));
    this.closed = new Promise((resolve) => (this.end = resolve));
    socket.onclose = ({ code }) => this.end(code);
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => this.receive(new Uint8Array(data));
    let buffered = 0;
    const watch = setInterval(() => {
      this.silence =
        socket.bufferedAmount < buffered || (!this.waiting.size && this.isOpen) ? 0 : this.silence + 1;
      buffered = socket.bufferedAmount;
      if (this.silence >= SILENT_TICKS) this.close();
    }, TICK_MS);
    void this.closed.then(() => {
      clearInterval(watch);
      for (const answer of this.waiting.values()) answer(new Error('The connection to the server broke.'));
    });
  }

  get isOpen(): boolean {
    return this.socket.readyState === WebSocket.OPEN;
  }

  /** A request that comes too soon is made again a little later. */
  async ask<Type extends RequestType>(
    type: Type,
    request: Request<Type>,
    ...payload: Uint8Array[]
  ): Promise<Reply<Type> & { bytes: Uint8Array }> {
    if (!this.isOpen) throw new Error('The connection to the server broke.');
    const id = ++this.count;
    const answer = await new Promise<{ fields: unknown; bytes: Uint8Array } | Error>((resolve) => {
      this.waiting.set(id, resolve);
      this.socket.send(encodePacket({ ...request, type, id }, ...payload));
    });
    this.waiting.delete(id);
    if (isRefusal(answer, 429))
      return new Promise((resolve) => setTimeout(resolve, 1000)).then(() =>
        this.ask(type, request, ...payload),
      );
    if (answer instanceof Error) throw answer;
    return { ...(v.parse(REPLIES[type], answer.fields) as Reply<Type>), bytes: answer.bytes };
  }

  close(): void {
    this.socket.close();
    this.end(1000);
  }

  private receive(encoded: Uint8Array): void {
    this.silence = 0;
    try {
      const { fields, bytes } = decodePacket(encoded);
      if (v.is(PushSchema, fields)) return this.pushes$.next({ ...fields, bytes });
      const reply = v.safeParse(ReplySchema, fields);
      if (!reply.success) return;
      const { id, status, message } = reply.output;
      this.waiting.get(id)?.(status ? new Refusal(status, message) : { fields, bytes });
    } catch {
      // Nothing of a malformed packet has been used, and the next connection starts afresh.
      this.close();
    }
  }
}
