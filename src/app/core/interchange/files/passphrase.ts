// A sealed file is MAGIC, a salt, and then parts of AES-GCM. A part's nonce is its number and whether it is the last,
// so that parts can be neither swapped nor dropped.

const MAGIC = 'twinleaf-sealed-1\n';
const FAMILY = MAGIC.slice(0, -2);
const [SALT_BYTES, PART_BYTES, TAG_BYTES] = [16, 4 * 1024 * 1024, 16];
const ITERATIONS = 600_000;

/** Its name survives the way out of a worker. */
export class PassphraseError extends Error {
  override readonly name = 'PassphraseError';
}

async function keyFor(passphrase: string, salt: BufferSource): Promise<CryptoKey> {
  const secret = await crypto.subtle.importKey(
    'raw',
    new TextEncoder().encode(passphrase.normalize('NFC')),
    'PBKDF2',
    false,
    ['deriveKey'],
  );
  return crypto.subtle.deriveKey(
    { name: 'PBKDF2', hash: 'SHA-256', salt, iterations: ITERATIONS },
    secret,
    { name: 'AES-GCM', length: 256 },
    false,
    ['encrypt', 'decrypt'],
  );
}

async function* parts(blob: Blob, length: number): AsyncGenerator<[AesGcmParams, ArrayBuffer]> {
  for (let start = 0; start < blob.size || !start; start += length) {
    const iv = new DataView(new ArrayBuffer(12));
    iv.setUint32(0, start / length);
    iv.setUint8(11, Number(start + length >= blob.size));
    yield [{ name: 'AES-GCM', iv }, await blob.slice(start, start + length).arrayBuffer()];
  }
}

export async function isSealed(blob: Blob): Promise<boolean> {
  return (await blob.slice(0, FAMILY.length).text()) === FAMILY;
}

export async function sealed(blob: Blob, passphrase: string): Promise<Blob> {
  const salt = crypto.getRandomValues(new Uint8Array(SALT_BYTES));
  const key = await keyFor(passphrase, salt);
  const out: BlobPart[] = [MAGIC, salt];
  for await (const [nonce, part] of parts(blob, PART_BYTES))
    out.push(new Blob([await crypto.subtle.encrypt(nonce, key, part)]));
  return new Blob(out);
}

export async function unsealed(blob: Blob, passphrase: string | undefined): Promise<Blob> {
  if ((await blob.slice(0, MAGIC.length).text()) !== MAGIC)
    throw new Error('A newer Twinleaf wrote this backup. Update the app, and import it again.');
  if (passphrase === undefined) throw new PassphraseError('This backup needs its passphrase.');
  const key = await keyFor(
    passphrase,
    await blob.slice(MAGIC.length, MAGIC.length + SALT_BYTES).arrayBuffer(),
  );
  const out: Blob[] = [];
  for await (const [nonce, part] of parts(blob.slice(MAGIC.length + SALT_BYTES), PART_BYTES + TAG_BYTES)) {
    const plain = await crypto.subtle.decrypt(nonce, key, part).catch(() => {
      throw out.length
        ? new Error('This backup is damaged or cut short.')
        : new PassphraseError('The passphrase is wrong, or the backup is damaged.');
    });
    out.push(new Blob([plain]));
  }
  return new Blob(out);
}
