import type { Bus } from './bus';
import type { BusEvent } from './events';

const HELLO = 'hello';
const received = new WeakSet<BusEvent>();

export function isFromAnotherTab(event: BusEvent): boolean {
  return received.has(event);
}

/** Joins the buses of all tabs that use one database. */
export class TabRelay {
  private readonly channel: BroadcastChannel;
  private readonly early: MessageEvent[] = [];

  /** Listens at once, so that nothing is missed between reading the database and `start`. */
  constructor(name: string) {
    this.channel = new BroadcastChannel(name);
    this.channel.onmessage = (message) => this.early.push(message);
  }

  /** `relayed` matches the types to pass on. `briefing` gives what a new tab cannot read from the database. */
  start(bus: Bus, relayed: readonly RegExp[], briefing: () => readonly BusEvent[]): void {
    const receive = ({ data }: MessageEvent<BusEvent | typeof HELLO>): void => {
      if (data === HELLO) {
        for (const event of briefing()) this.channel.postMessage(event);
        return;
      }
      const event: BusEvent = 'origin' in data ? { ...data, origin: { kind: 'tab' } } : data;
      received.add(event);
      bus.dispatch(event);
    };
    bus.events$.subscribe((event) => {
      if (this.channel.onmessage && relayed.some((types) => types.test(event.type)) && !received.has(event)) {
        this.channel.postMessage(event);
      }
    });
    this.channel.onmessage = receive;
    this.early.splice(0).forEach(receive);
    this.channel.postMessage(HELLO);
  }

  close(): void {
    this.channel.onmessage = null;
    this.channel.close();
  }
}
