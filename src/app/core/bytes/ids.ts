/** Crockford's base 32: no i, l, o or u, so it survives being read aloud or retyped. */
export const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';

/** The first `length` × 5 bits of some bytes. */
export function base32(bytes: Uint8Array, length: number): string {
  return Array.from({ length }, (_, index) => {
    const byte = (index * 5) >> 3;
    const window = ((bytes[byte] ?? 0) << 8) | (bytes[byte + 1] ?? 0);
    return ALPHABET.charAt((window >> (11 - ((index * 5) & 7))) & 31);
  }).join('');
}

/** 80 random bits. */
export function randomId(): string {
  return base32(crypto.getRandomValues(new Uint8Array(10)), 16);
}

export async function sha256(bytes: Uint8Array): Promise<Uint8Array> {
  return new Uint8Array(await crypto.subtle.digest('SHA-256', bytes as Uint8Array<ArrayBuffer>));
}
