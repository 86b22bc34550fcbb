import { toBase64 } from '../bytes/base64';
import { unwrapBoxKey, wrapBoxKey } from './box-key';
import { envelopeFor, newBoxKeys, openEnvelope } from './sealing';

describe('an account’s key for envelopes', () => {
  it('opens them when it was stored wrapped, or bare as release 1 stored it', async () => {
    const { privateKey, publicKey } = await newBoxKeys();
    const jwk = await crypto.subtle.exportKey('jwk', privateKey);
    const envelope = await envelopeFor(
      toBase64(new Uint8Array(await crypto.subtle.exportKey('raw', publicKey))),
      'place',
      Uint8Array.of(7),
    );
    const bare = await crypto.subtle.importKey('jwk', jwk, 'X25519', false, ['deriveBits']);
    for (const stored of [await wrapBoxKey(jwk), bare]) {
      const key = await unwrapBoxKey(structuredClone(stored));
      expect([key.extractable, await openEnvelope(key, 'place', envelope)]).toEqual([
        false,
        Uint8Array.of(7),
      ]);
    }
  });

  it('is made though the browser fails now and then', async () => {
    const generate = crypto.subtle.generateKey.bind(crypto.subtle);
    let failures = 2;
    spyOn(crypto.subtle, 'generateKey').and.callFake((...args) =>
      failures-- ? Promise.reject(new DOMException('', 'OperationError')) : generate(...args),
    );
    expect((await newBoxKeys()).privateKey.algorithm.name).toBe('X25519');
  });
});
