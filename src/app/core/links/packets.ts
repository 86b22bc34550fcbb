import * as v from 'valibot';
import { joined } from '../bytes/joined';

export const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const Token = v.pipe(v.string(), v.regex(/^[0-9a-z]{1,64}$/));

const HEADER_BYTES = 4;

/** The length of a JSON object as four big-endian bytes, that object, and then raw bytes. */
export function encodePacket(fields: object, ...payload: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const json = new TextEncoder().encode(JSON.stringify(fields));
  const encoded = joined(new Uint8Array(HEADER_BYTES), json, ...payload);
  new DataView(encoded.buffer).setUint32(0, json.length);
  return encoded;
}

/** Throws on a malformed one. */
export function decodePacket(encoded: Uint8Array): { fields: unknown; bytes: Uint8Array } {
  const end = HEADER_BYTES + new DataView(encoded.buffer, encoded.byteOffset, encoded.length).getUint32(0);
  if (end > encoded.length) throw new Error('A message is cut short.');
  return {
    fields: JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(encoded.subarray(HEADER_BYTES, end))),
    bytes: encoded.subarray(end),
  };
}

/** Cuts a packet's bytes into the parts that its fields list. */
export function withBytes<Part extends { readonly size: number }>(
  parts: readonly Part[],
  bytes: Uint8Array,
): (Part & { bytes: Uint8Array })[] {
  let offset = 0;
  const cut = parts.map((part) => ({ ...part, bytes: bytes.subarray(offset, (offset += part.size)) }));
  if (offset !== bytes.length) throw new Error('The parts of a message do not add up.');
  return cut;
}
