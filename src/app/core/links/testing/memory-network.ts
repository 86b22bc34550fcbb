import { BehaviorSubject, Subject } from 'rxjs';
import { randomId } from '../../bytes/ids';
import { ConnectionError } from '../transport';

/** One end of a pipe. What is sent arrives in a later task, in order. */
class MemoryChannel {
  listener = null;
  open = true;
  sentBytes = 0;

  constructor(
    public fingerprints,
    private port,
  ) {
    port.onmessage = ({ data }) => (data ? this.listener?.[data.lane](data.frame) : this.close());
  }

  send(frame, lane = 'frame') {
    if (!this.open) return;
    this.sentBytes += frame.length;
    this.port.postMessage({ lane, frame });
  }

  drained = async () => undefined;
  isRelayed = async () => false;
  bulk = {
    send: (frame) => this.send(frame, 'bulk'),
    drained: () => new Promise((resolve) => setTimeout(resolve)),
  };

  listen(listener) {
    this.listener = listener;
  }

  close() {
    if (!this.open) return;
    this.open = false;
    this.port.postMessage(null);
    this.port.close();
    this.listener?.closed();
  }
}

export function channelPair() {
  const [a, b] = [randomId(), randomId()];
  const { port1, port2 } = new MessageChannel();
  return [
    new MemoryChannel({ local: a, remote: b }, port1),
    new MemoryChannel({ local: b, remote: a }, port2),
  ];
}

/** Transports that reach each other inside one page, with links that a test can cut. */
export class MemoryNetwork {
  transports = new Map();
  pipes = [];
  cuts = new Set();

  transportFor(self) {
    const transport = {
      state$: new BehaviorSubject('online'),
      incoming$: new Subject(),
      dial: async (peer) => {
        const callee = this.transports.get(peer);
        if (!callee || this.cuts.has([self, peer].sort().join())) throw new ConnectionError('unreachable');
        const ends = channelPair();
        this.pipes.push({ peers: [self, peer], ends });
        callee.incoming$.next(ends[1]);
        return ends[0];
      },
      close: () => {
        if (this.transports.get(self) === transport) this.transports.delete(self);
        this.hangUp(self);
      },
    };
    this.transports.set(self, transport);
    return transport;
  }

  cut(a, b) {
    this.cuts.add([a, b].sort().join());
    this.hangUp(a, b);
  }

  /** As when a network comes back: everyone dials at once. */
  heal() {
    this.cuts.clear();
    for (const { state$ } of this.transports.values())
      ['connecting', 'online'].forEach((state) => state$.next(state));
  }

  hangUp(...peers) {
    for (const pipe of this.pipes) {
      if (peers.every((peer) => pipe.peers.includes(peer))) pipe.ends.forEach((end) => end.close());
    }
  }
}
