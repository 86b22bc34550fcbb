import type { PeerId } from '../identity/peer-id';
import type { Proven } from './handshake';
import type { Message, MessageType } from './messages';
import type { Wire } from './wire';

type Handler<Type extends MessageType> = (message: Message<Type>) => void | Promise<void>;

/** A wire to a proven device. Being proven says who it is, and nothing about what it may see or do. */
export class Link {
  readonly peer: PeerId;
  private readonly told = new Map<string, string>();
  private readonly handlers = new Map<MessageType, Handler<never>>();

  constructor(
    readonly wire: Wire,
    readonly proven: Proven,
  ) {
    this.peer = proven.peer;
  }

  /** A handler refuses a message by throwing, which closes the link. */
  on<Type extends MessageType>(type: Type, handler: Handler<Type>): void {
    this.handlers.set(type, handler);
  }

  send(message: Message): void {
    this.wire.send(message);
  }

  /** Sends a message unless it is what the peer was told last on that topic. */
  tell(topic: string, message: Message): void {
    const json = JSON.stringify(message);
    if (this.told.get(topic) === json) return;
    this.told.set(topic, json);
    this.send(message);
  }

  hasTold(topic: string): boolean {
    return this.told.has(topic);
  }

  /** Hands over messages one at a time, each after the last has been dealt with, until the link closes. */
  async run(): Promise<void> {
    try {
      for (;;) {
        const message = await this.wire.next();
        const handler = this.handlers.get(message.type) as Handler<MessageType> | undefined;
        if (!handler) throw new Error(`A “${message.type}” message is out of place.`);
        await handler(message);
      }
    } catch (error) {
      // Handlers check before they act, so nothing has changed. A member will dial again.
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    if (this.wire.isOpen) console.warn('Closed a connection:', error);
    this.wire.close();
  }
}
