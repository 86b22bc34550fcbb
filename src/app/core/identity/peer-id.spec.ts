import { ALPHABET } from '../bytes/ids';
import { formatPeerId, parsePeerId, peerIdOf } from './peer-id';

describe('a peer ID', () => {
  let id;
  beforeAll(async () => (id = await peerIdOf(new Uint8Array(32))));

  it('is read in any case and with stray spaces', () => {
    expect(parsePeerId(`\u00a0${formatPeerId(id).replaceAll('-', ' – ')}\n`)).toBe(id);
  });

  it('shows every single wrong character as a typo', () => {
    for (let at = 0; at < id.length; at++) {
      for (const wrong of ALPHABET.replace(id[at], '')) {
        expect(() => parsePeerId(id.slice(0, at) + wrong + id.slice(at + 1))).toThrowError(/typo/);
      }
    }
  });
});
