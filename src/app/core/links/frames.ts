// A message travels as frames: one byte that says whether more follow, then up to 15,999 bytes of it.

export const MAX_FRAME_BYTES = 16_000;
const PART_BYTES = MAX_FRAME_BYTES - 1;
const LAST = 0;
const MORE = 1;

export function* framesOf(message: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < message.length; start += PART_BYTES) {
    const part = message.subarray(start, start + PART_BYTES);
    const frame = new Uint8Array(part.length + 1);
    frame[0] = start + PART_BYTES < message.length ? MORE : LAST;
    frame.set(part, 1);
    yield frame;
  }
}

export class Reassembler {
  private parts: Uint8Array[] = [];
  private size = 0;

  constructor(public limit: number) {}

  /** The message that this frame completes, if any. Throws on a bad frame or a message past the limit. */
  push(frame: Uint8Array): Uint8Array | null {
    // Only the last frame may be short, so that tiny frames cannot cost more memory than the limit allows.
    const fits =
      frame[0] === MORE
        ? frame.length === MAX_FRAME_BYTES
        : frame[0] === LAST && frame.length <= MAX_FRAME_BYTES;
    if (!fits) throw new Error('A frame is malformed.');
    this.size += frame.length - 1;
    if (this.size > this.limit) throw new Error(`A message is larger than ${this.limit} bytes.`);
    this.parts.push(frame.subarray(1));
    if (frame[0] === MORE) return null;
    const message = new Uint8Array(this.size);
    this.parts.forEach((part, index) => message.set(part, index * PART_BYTES));
    this.parts = [];
    this.size = 0;
    return message;
  }
}
