import { fromBase64, toBase64 } from '../bytes/base64';
import { joined } from '../bytes/joined';
import { newKeyPair } from '../identity/key-pair';

const [NONCE_BYTES, PUBLIC_KEY_BYTES] = [12, 32];
const BOX = { name: 'X25519' };

export const utf8 = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);

export function aesKey(raw: Uint8Array): Promise<CryptoKey> {
  return crypto.subtle.importKey('raw', raw as BufferSource, 'AES-GCM', false, ['encrypt', 'decrypt']);
}

/** `place` says where the result belongs. It opens nowhere else. */
export async function seal(key: CryptoKey, place: string, plain: Uint8Array): Promise<Uint8Array> {
  const iv = crypto.getRandomValues(new Uint8Array(NONCE_BYTES));
  return joined(
    iv,
    new Uint8Array(
      await crypto.subtle.encrypt(
        { name: 'AES-GCM', iv, additionalData: utf8(place) },
        key,
        plain as BufferSource,
      ),
    ),
  );
}

/** Null if it was altered, belongs elsewhere, or is under another key. */
export async function unseal(key: CryptoKey, place: string, sealed: Uint8Array): Promise<Uint8Array | null> {
  const method = { name: 'AES-GCM', iv: sealed.slice(0, NONCE_BYTES), additionalData: utf8(place) };
  return crypto.subtle.decrypt(method, key, sealed.slice(NONCE_BYTES)).then(
    (plain) => new Uint8Array(plain),
    () => null,
  );
}

/** 256 bits for one purpose. */
export async function derived(secret: BufferSource, purpose: string): Promise<Uint8Array<ArrayBuffer>> {
  const material = await crypto.subtle.importKey('raw', secret, 'HKDF', false, ['deriveBits']);
  return new Uint8Array(
    await crypto.subtle.deriveBits(
      { name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info: utf8(purpose) },
      material,
      256,
    ),
  );
}

export function newBoxKeys(): Promise<CryptoKeyPair> {
  return newKeyPair('X25519', true);
}

async function agreed(own: CryptoKey, other: Uint8Array<ArrayBuffer>): Promise<CryptoKey> {
  const shared = await crypto.subtle.deriveBits(
    { ...BOX, public: await crypto.subtle.importKey('raw', other, BOX, false, []) },
    own,
    256,
  );
  return aesKey(await derived(shared, 'twinleaf-envelope-1'));
}

/** For the holder of one X25519 key alone. */
export async function envelopeFor(box: string, place: string, secret: Uint8Array): Promise<string> {
  const once = await newBoxKeys();
  const key = await agreed(once.privateKey, fromBase64(box));
  return toBase64(
    joined(
      new Uint8Array(await crypto.subtle.exportKey('raw', once.publicKey)),
      await seal(key, place, secret),
    ),
  );
}

export async function openEnvelope(
  box: CryptoKey,
  place: string,
  envelope: string,
): Promise<Uint8Array | null> {
  try {
    const bytes = fromBase64(envelope);
    return await unseal(
      await agreed(box, bytes.slice(0, PUBLIC_KEY_BYTES)),
      place,
      bytes.subarray(PUBLIC_KEY_BYTES),
    );
  } catch {
    // It is no envelope.
    return null;
  }
}
