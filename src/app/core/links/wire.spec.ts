import { framesOf } from './frames';
import { channelPair } from './testing/memory-network';
import { STRANGER_LIMIT, Wire } from './wire';

describe('Wire', () => {
  let sender, receiver;
  beforeEach(() => ([sender, receiver] = channelPair().map((channel) => new Wire(channel))));
  afterEach(() => sender.close());
  const document = { notebook: `${'0'.repeat(28)}-${'0'.repeat(16)}`, branch: 'main', document: 'page' };
  const large = {
    type: 'change',
    document,
    id: 'x',
    bytes: new Uint8Array(STRANGER_LIMIT).map((_, at) => at),
  };

  it('carries a message of many frames', async () => {
    receiver.allowLargeMessages();
    sender.send(large);
    expect(await receiver.next()).toEqual(large);
  });

  it('skips a type of message that a later version added', async () => {
    sender.send({ type: 'telepathy' });
    sender.send({ type: 'withdraw' });
    expect(await receiver.next()).toEqual({ type: 'withdraw' });
  });

  const refused = {
    'a message past the limit': () => sender.send(large),
    'a field of the wrong shape': () =>
      sender.send({ type: 'profile', name: 'x', colour: 'red; display: none' }),
    'bytes that are no message': () => sender.channel.send([...framesOf(Uint8Array.of(0, 0, 0, 9, 1))][0]),
    'a short frame that promises more': () => sender.channel.send(Uint8Array.of(1, 0)),
  };
  for (const [what, send] of Object.entries(refused)) {
    it(`closes on ${what}`, async () => {
      send();
      await expectAsync(receiver.next()).toBeRejected();
    });
  }
});
