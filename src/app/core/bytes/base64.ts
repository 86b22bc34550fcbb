// lib0 has these too, but takes a worker for Node.

/** A multiple of three, so that the pieces join up. */
const PIECE_BYTES = 3 * 4096;

export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    text += btoa(
      Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + PIECE_BYTES)) as string,
    );
  }
  return text;
}

/** Throws if the text is not base 64. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
