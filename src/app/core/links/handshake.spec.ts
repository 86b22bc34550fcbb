import { Device } from '../identity/device';
import { handshake } from './handshake';
import { channelPair } from './testing/memory-network';
import { Wire } from './wire';

const failing = (failure) => jasmine.objectContaining({ failure });

describe('handshake', () => {
  let a, b, c;
  beforeAll(async () => {
    [a, b, c] = await Promise.all([0, 1, 2].map(async () => Device.from(await Device.generateKeys())));
  });
  const meet = ([near, far], answerer) => [
    handshake(new Wire(near), a, 's', b.id),
    handshake(new Wire(far), answerer, 's', null).catch((error) => error),
  ];

  it('proves each end to the other', async () => {
    const pair = channelPair();
    const proven = await Promise.all(meet(pair, b));
    expect(proven.map(({ peer }) => peer)).toEqual([b.id, a.id]);
    pair[0].close();
  });

  it('refuses a device that answers for another’s ID', async () => {
    await expectAsync(meet(channelPair(), c)[0]).toBeRejectedWith(failing('impostor'));
  });

  it('refuses a relay that passes every frame on unchanged', async () => {
    const [left, right] = [channelPair(), channelPair()];
    left[1].listen({ frame: (frame) => right[0].send(frame), closed: () => right[0].close() });
    right[0].listen({ frame: (frame) => left[1].send(frame), closed: () => undefined });
    await expectAsync(meet([left[0], right[1]], b)[0]).toBeRejectedWith(failing('impostor'));
  });

  it('refuses a replay, even with the same fingerprints', async () => {
    const first = channelPair();
    const recorded = spyOn(first[1], 'send').and.callThrough();
    await Promise.all(meet(first, b));
    first[0].close();
    const [near, far] = channelPair();
    near.fingerprints = first[0].fingerprints;
    const attempt = handshake(new Wire(near), a, 's', b.id);
    for (const [frame] of recorded.calls.allArgs()) far.send(frame);
    await expectAsync(attempt).toBeRejectedWith(failing('impostor'));
  });

  it('says so when no version is shared', async () => {
    const [near, far] = channelPair();
    const attempt = handshake(new Wire(near), a, 's', b.id);
    new Wire(far).send({ type: 'hello', versions: [99], publicKey: b.publicKey, nonce: 'n', session: 's' });
    await expectAsync(attempt).toBeRejectedWith(failing('version'));
  });
});
