import { Peer } from 'peerjs';
import { filter, firstValueFrom } from 'rxjs';
import { randomId } from '../bytes/ids';
import { until } from '../testing/until';
import { MAX_FRAME_BYTES } from './frames';
import { PeerJsTransport, signallingId } from './peerjs/peerjs-transport';
import { MemoryNetwork } from './testing/memory-network';

const online = (transport) => firstValueFrom(transport.state$.pipe(filter((state) => state === 'online')));

function record(channel) {
  const end = { channel, frames: [], bulk: [], closed: false };
  channel.listen({
    frame: (frame) => end.frames.push(frame),
    bulk: (frame) => end.bulk.push(frame),
    closed: () => (end.closed = true),
  });
  return end;
}

async function connect(caller, callee, id) {
  const answered = firstValueFrom(callee.incoming$).then(record);
  return Promise.all([caller.dial(id).then(record), answered]);
}

function contract(create) {
  let ids, a, b;
  beforeEach(async () => {
    ids = [randomId(), randomId()];
    [a, b] = ids.map(create);
    await Promise.all([online(a), online(b)]);
  });
  afterEach(() => [a, b].forEach((transport) => transport.close()));

  it('delivers 20 MB of frames whole and in order, and answers', async () => {
    const [near, far] = await connect(a, b, ids[1]);
    const sent = Array.from({ length: 1250 }, (_, index) => index % 256);
    for (const value of sent) near.channel.send(new Uint8Array(MAX_FRAME_BYTES).fill(value));
    await near.channel.drained();
    await until(() => far.frames.length === sent.length);
    expect(far.frames.map((frame) => frame[MAX_FRAME_BYTES - 1])).toEqual(sent);
    far.channel.send(Uint8Array.of(7));
    expect(await until(() => near.frames[0])).toEqual(Uint8Array.of(7));
  });

  it('carries bulk frames on a lane of their own', async () => {
    const [near, far] = await connect(a, b, ids[1]);
    near.channel.send(Uint8Array.of(1));
    await until(() => far.frames.length);
    far.channel.bulk.send(Uint8Array.of(2));
    expect([await until(() => near.bulk[0]), near.frames, await near.channel.isRelayed()]).toEqual([
      Uint8Array.of(2),
      [],
      false,
    ]);
  });

  it('gives both ends the same two fingerprints', async () => {
    const [near, far] = await connect(a, b, ids[1]);
    const { local, remote } = near.channel.fingerprints;
    expect(far.channel.fingerprints).toEqual({ local: remote, remote: local });
    expect(local).not.toBe(remote);
  });

  it('tells the other end of a close, and then ignores sends', async () => {
    const [near, far] = await connect(a, b, ids[1]);
    near.channel.close();
    await until(() => far.closed);
    expect(() => far.channel.send(Uint8Array.of(1))).not.toThrow();
    await far.channel.drained();
  });

  it('says that a device is unreachable', async () => {
    await expectAsync(a.dial(randomId())).toBeRejectedWith(
      jasmine.objectContaining({ failure: 'unreachable' }),
    );
  });
}

describe('the in-memory transport', () => {
  const network = new MemoryNetwork();
  contract((id) => network.transportFor(id));
});

describe('the PeerJS transport', () => {
  const signalling = new URL(window.__karma__.config.signalling);
  const config = async () => ({ signalling, iceServers: [] });
  const create = (id) => new PeerJsTransport(id, config);
  // Chromium offers loopback candidates only to a page that may use the microphone.
  let microphone;
  beforeAll(async () => (microphone = await navigator.mediaDevices.getUserMedia({ audio: true })));
  afterAll(() => microphone.getTracks().forEach((track) => track.stop()));
  contract(create);

  it('dials out while the server still holds its ID', async () => {
    const [taken, other] = [randomId(), randomId()];
    const [ghost, callee] = [create(taken), create(other)];
    await Promise.all([online(ghost), online(callee)]);
    const caller = create(taken);
    await online(caller);
    const [near, far] = await connect(caller, callee, other);
    near.channel.send(Uint8Array.of(1));
    expect(await until(() => far.frames[0])).toEqual(Uint8Array.of(1));
    [ghost, callee, caller].forEach((transport) => transport.close());
  });

  it('takes its ID over from a socket with the same token, and is then the one that is called', async () => {
    const id = randomId();
    const tab = () => new PeerJsTransport(id, config, async () => 'shared');
    const [frozen, caller] = [tab(), create(randomId())];
    await Promise.all([online(frozen), online(caller)]);
    const successor = tab();
    await online(successor);
    frozen.close();
    const [near, far] = await connect(caller, successor, id);
    near.channel.send(Uint8Array.of(1));
    expect(await until(() => far.frames[0])).toEqual(Uint8Array.of(1));
    [successor, caller].forEach((transport) => transport.close());
  });

  it('makes no connection for a device that is away', async () => {
    const caller = create(randomId());
    await online(caller);
    const offers = spyOn(RTCPeerConnection.prototype, 'createDataChannel').and.callThrough();
    await expectAsync(caller.dial(randomId())).toBeRejected();
    expect(offers).not.toHaveBeenCalled();
    caller.close();
  });

  it('reaches a plain PeerJS client, which knows no knocks, and leaves it one connection', async () => {
    const id = randomId();
    const { hostname: host, port } = signalling;
    const plain = new Peer(signallingId(id), { host, port, secure: false, config: { iceServers: [] } });
    const caller = create(randomId());
    await Promise.all([online(caller), new Promise((resolve) => plain.on('open', resolve))]);
    await caller.dial(id);
    expect(Object.values(plain.connections).flat().length).toBe(1);
    caller.close();
    plain.destroy();
  });
});
