import { fromBase64, toBase64 } from '../bytes/base64';
import { newKeyPair } from './key-pair';
import { peerIdOf, type PeerId } from './peer-id';

const ALGORITHM = 'Ed25519';

/** What is signed. Its first entry names the purpose, so that no signature can serve another. */
export type Statement = readonly [purpose: string, ...(string | number | null)[]];

/** This browser profile, as others know it. Keys and signatures are base 64. */
export class Device {
  private constructor(
    readonly id: PeerId,
    readonly publicKey: string,
    private readonly privateKey: CryptoKey,
  ) {}

  /** The private key cannot be exported, by us or by any other script. */
  static generateKeys(): Promise<CryptoKeyPair> {
    return newKeyPair(ALGORITHM, false);
  }

  static async from(keys: CryptoKeyPair): Promise<Device> {
    const publicKey = new Uint8Array(await crypto.subtle.exportKey('raw', keys.publicKey));
    return new Device(await peerIdOf(publicKey), toBase64(publicKey), keys.privateKey);
  }

  async sign(statement: Statement): Promise<string> {
    return toBase64(new Uint8Array(await crypto.subtle.sign(ALGORITHM, this.privateKey, encode(statement))));
  }
}

/** Who signed a statement, or null if the signature does not fit. */
export async function signerOf(
  statement: Statement,
  publicKey: string,
  signature: string,
): Promise<PeerId | null> {
  try {
    const raw = fromBase64(publicKey);
    const key = await crypto.subtle.importKey('raw', raw, ALGORITHM, false, ['verify']);
    const valid = await crypto.subtle.verify(ALGORITHM, key, fromBase64(signature), encode(statement));
    return valid ? await peerIdOf(raw) : null;
  } catch {
    // A key or a signature that cannot even be decoded proves nothing either.
    return null;
  }
}

function encode(statement: Statement): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(JSON.stringify(statement));
}
